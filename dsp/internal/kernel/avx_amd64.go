package kernel

import "golang.org/x/sys/cpu"

// vectorised says that the assembly is used. GODEBUG=cpu.avx2=off turns it off.
var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func mulAddAVX(dst, matrix []float64, stride int, x []float64)

//go:noescape
func inversePowerAVX(dst []float64, scale float64, table []Tile, terms []Term)

// stepAVX takes a step for each sample of x, and writes what leaves the last lane.
//
//go:noescape
func stepAVX(s *Sections, dst, x []float64, before, after float64)

// climbAVX and descendAVX may stop short within the last eight samples.
//
//go:noescape
func climbAVX(x []float64) int

//go:noescape
func descendAVX(x []float64) int

//go:noescape
func extremesAVX(x []float64, above, below float64) (low, high float64)
