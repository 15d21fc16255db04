package cli

import "testing"

func TestSettingAnUnusedParameterWarns(t *testing.T) {
	inFolderWith(t, nil)
	succeed(t, "simulate", "--preset", "manikin", "--set", "length_s=15", "-o", "a.edf")
	for algorithm, want := range map[string]string{"sa": "", "lf": "warning: window_s is not used: only for the algorithm sa\n"} {
		c := succeed(t, "analyze", "a.edf", "--method", "depth", "--set", "algorithm="+algorithm, "--set", "window_s=3")
		if c.stderr != want {
			t.Errorf("with %s it warns %q", algorithm, c.stderr)
		}
	}
}
