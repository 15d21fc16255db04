//go:build !linux

package kernel

// Make returns n zeros that the caller is about to overwrite.
func Make[T byte | float64](n int) []T { return make([]T, n) }
