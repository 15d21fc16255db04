package memory

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestTheLowestGroupLimitHolds(t *testing.T) {
	for name, test := range map[string]struct {
		files map[string]string
		want  float64
	}{
		"no groups": {nil, math.Inf(1)},
		"version 2, capped above": {map[string]string{
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "2000\n",
		}, 2000},
		"version 1, in a container": {map[string]string{
			"proc/self/cgroup": "5:cpu:/a\n4:memory:/a\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "3000\n",
		}, 3000},
	} {
		root := fstest.MapFS{}
		for file, content := range test.files {
			root[file] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := groupBytes(root); got != test.want {
			t.Errorf("%s: got %g, want %g", name, got, test.want)
		}
	}
}
