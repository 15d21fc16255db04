//go:build !amd64

package kernel

var vectorised = false

const noAssembly = "kernel: this processor has no assembly"

func mulAddAVX(_, _ []float64, _ int, _ []float64)              { panic(noAssembly) }
func inversePowerAVX([]float64, float64, []Tile, []Term)        { panic(noAssembly) }
func stepAVX(_ *Sections, _, _ []float64, _, _ float64)         { panic(noAssembly) }
func climbAVX([]float64) int                                    { panic(noAssembly) }
func descendAVX([]float64) int                                  { panic(noAssembly) }
func extremesAVX(_ []float64, _, _ float64) (low, high float64) { panic(noAssembly) }
