package cli

import (
	"slices"
	"strings"
	"testing"
)

func channelNamesIn(t *testing.T, path string) (names []string) {
	t.Helper()
	for _, ch := range decoded[infoJSON](t, succeed(t, "info", path, "--json")).Channels {
		names = append(names, ch.Name)
	}
	return names
}

func TestConvertPicksChannels(t *testing.T) {
	inFolderWith(t, map[string]string{"in.csv": "time_s,Pleth,ECG,\"a,b\"\n0,1,4,7\n0.01,2,5,9\n0.02,1,4,8\n"})
	for _, c := range []struct{ only, want []string }{
		{[]string{"ECG", "pleth"}, []string{"ECG", "Pleth"}},
		{[]string{"3", "ppg", "1"}, []string{"a,b", "Pleth"}},
		{[]string{"a,b"}, []string{"a,b"}},
		{[]string{"ecg, ppg"}, []string{"ECG", "Pleth"}},
	} {
		for _, out := range []string{"out.edf", "out.csv", "out.mat", "out.NPZ"} {
			args := []string{"convert", "in.csv", "-o", out}
			for _, name := range c.only {
				args = append(args, "--only", name)
			}
			if succeed(t, args...); !slices.Equal(channelNamesIn(t, out), c.want) {
				t.Errorf("%q wrote %q", args, channelNamesIn(t, out))
			}
		}
	}
	for _, name := range []string{"ABP", "abp", "4", ""} {
		if _, message := expectExit(t, 1, "convert", "in.csv", "--only", name, "-o", "none.mat"); !strings.Contains(message, `2 "ECG"`) {
			t.Errorf("--only %q: %s", name, message)
		}
	}
}

func TestConvertPicksADerivedSignal(t *testing.T) {
	in := shortCase(t, "a.npz")
	inFolderWith(t, nil)
	succeed(t, "convert", in, "--derived", "--only", "Compression-free PPG", "--only", "tti", "-o", "out.mat")
	if names := channelNamesIn(t, "out.mat"); !slices.Equal(names, []string{"Compression-free PPG", "TTI"}) {
		t.Errorf("it has %q", names)
	}
	if info := succeed(t, "info", "out.mat"); !strings.Contains(info.stdout, "simulated") || info.stderr != "" {
		t.Errorf("%s%s", info.stdout, info.stderr)
	}
}
