package format

// standardReaders lists the open exchange formats for physiological signals.
func standardReaders() []reader { return nil }
