package format

// TableOptions correct what is guessed of a table's layout.
type TableOptions struct{}

// tableReaders lists the formats that hold rows and columns. Any text may be a
// table, so these are tried last.
func tableReaders() []reader { return nil }
