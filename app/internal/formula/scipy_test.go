package formula

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/roscope/roscope/testdata/shared"
)

func TestAgainstSciPy(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "from importlib.util import find_spec; assert find_spec('scipy')").Run() != nil {
		shared.Lacking(t, "python3-scipy")
	}
	random := rand.New(rand.NewPCG(1, 1))
	x := sampled("mV", 250, 0, 20, func(sec float64) float64 { return 3 + sec/5 + random.NormFloat64() })
	gappy := x
	gappy.Samples = slices.Clone(x.Samples)
	input := map[string][]*float64{}
	for i := range x.Samples {
		input["x"] = append(input["x"], &x.Samples[i])
		input["gappy"] = append(input["gappy"], &x.Samples[i])
		if i == 700 || i > 2000 && i < 2400 {
			gappy.Samples[i], input["gappy"][i] = math.NaN(), nil
		}
	}
	encoded, err := json.Marshal(input)
	script, readErr := os.ReadFile("testdata/reference.py")
	if err != nil || readErr != nil {
		t.Fatal(err, readErr)
	}
	command := exec.Command(python, "-c", string(script))
	command.Stdin, command.Stderr = bytes.NewReader(encoded), os.Stderr
	output, err := command.Output()
	var results map[string][]*float64
	if err != nil || json.Unmarshal(output, &results) != nil || len(results) != 9 {
		t.Fatalf("Python gave %d results: %v", len(results), err)
	}
	for text, want := range results {
		var worst float64
		for i, got := range (channels{"x": x, "gappy": gappy}).run(t, text).Samples {
			if math.IsNaN(got) != (want[i] == nil) {
				t.Fatalf("%s: sample %d is %g", text, i, got)
			} else if want[i] != nil {
				worst = max(worst, math.Abs(got-*want[i]))
			}
		}
		t.Logf("%s differs by %.1e", text, worst)
		if worst > 1e-8 {
			t.Errorf("%s differs from SciPy by %g", text, worst)
		}
	}
}
