package kernel

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// Make returns n zeros that the caller is about to overwrite. Memory that is
// touched for the first time costs a page fault for each 4 kB, which takes
// longer than filtering it, so Linux is asked for huge pages.
func Make[T byte | float64](n int) []T {
	x := make([]T, n)
	if size := n * int(unsafe.Sizeof(x[0])); size >= 2*hugePage {
		start := unsafe.Pointer(unsafe.SliceData(x))
		bytes := unsafe.Slice((*byte)(start), size)[-uintptr(start)%hugePage:]
		_ = unix.Madvise(bytes[:len(bytes)/hugePage*hugePage], unix.MADV_HUGEPAGE) // only a hint
	}
	return x
}
