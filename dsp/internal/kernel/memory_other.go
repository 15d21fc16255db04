//go:build !linux

package kernel

// NewSamples returns n zeros that the caller is about to overwrite.
func NewSamples(n int) []float64 { return make([]float64, n) }
