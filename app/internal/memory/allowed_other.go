//go:build !linux

package memory

// allowed returns 0, as no cap is known.
func allowed() int64 { return 0 }
