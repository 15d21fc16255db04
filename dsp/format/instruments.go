package format

// instrumentReaders lists the formats of devices and of acquisition software.
func instrumentReaders() []reader { return nil }
