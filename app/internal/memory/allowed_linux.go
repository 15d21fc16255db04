package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// allowed returns the least of the machine's memory, the control group's and
// what "ulimit -v" leaves, less room for all that is not the heap.
func allowed() int64 {
	root := os.DirFS("/")
	bytes := groupBytes(root)
	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) == nil {
		bytes = min(bytes, (float64(machine.Totalram)+float64(machine.Totalswap))*float64(machine.Unit))
	}
	const share, leastBytes = 0.9, 64 << 20
	bytes = min(share*bytes, addressBytes(root))
	if math.IsInf(bytes, 1) {
		return 0
	}
	return int64(max(bytes, leastBytes))
}

// addressBytes returns how much heap fits in the address space. The runtime has
// reserved over a gigabyte of it already, and never gives back what it has used,
// so freed blocks that are too small to use again count as well.
func addressBytes(root fs.FS) float64 {
	const share = 0.7
	var space unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &space) != nil || space.Cur == unix.RLIM_INFINITY {
		return math.Inf(1)
	}
	pages, _ := firstNumber(root, "proc/self/statm")
	return share * (float64(space.Cur) - pages*float64(os.Getpagesize()))
}

// groupBytes returns the lowest limit of the process's control groups and those
// above them, which is how containers and cluster schedulers cap memory.
func groupBytes(root fs.FS) float64 {
	least := math.Inf(1)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it there is no group
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(rest, ":")
		file, known := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[controller]
		for below := ""; known && group != below; below, group = group, path.Dir(group) {
			if bytes, ok := firstNumber(root, path.Join("sys/fs/cgroup", controller, group, file)); ok {
				least = min(least, bytes)
			}
		}
	}
	return least
}

func firstNumber(root fs.FS, name string) (number float64, ok bool) {
	content, _ := fs.ReadFile(root, name) // an absent file has no number
	first, _, _ := strings.Cut(strings.TrimSpace(string(content)), " ")
	number, err := strconv.ParseFloat(first, 64)
	return number, err == nil
}
