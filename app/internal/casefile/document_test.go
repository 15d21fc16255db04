package casefile

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
)

func TestAnyTextSurvives(t *testing.T) {
	c := cases.New(casetest.MadeSource("", casetest.Sine("PPG", "V", 60, 1)))
	anyText := rapid.OneOf(rapid.String(), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) }),
		rapid.SampledFrom([]string{"\ufffd", "\ufeff", `"""`, "\r\n", `\u0041`, "\nversion = 9\n", "\x7f", " "}))
	rapid.Check(t, func(r *rapid.T) {
		words := anyText.Draw(r, "text")
		c.Sources[0].Path = "x" + words
		c.Channels[0].Name = words
		c.Channels[0].Unit = words
		c.Events = []cases.Event{
			{
				Event:  signal.Event{TimeSec: rapid.Float64Range(-1e20, 1e20).Draw(r, "time"), Label: words, Rater: words},
				Source: cases.ByUser,
			},
		}
		var content bytes.Buffer
		casetest.Check(t, newDocument(c, func(path string) string { return path }).write(&content))
		d, err := parseDocument(content.Bytes())
		if err != nil {
			r.Fatalf("%v in\n%s", err, &content)
		}
		back := casetest.Must(d.assemble(c.Sources, ""))
		if !slices.Equal(back.Events, c.Events) ||
			back.Channels[0].Name != words ||
			back.Channels[0].Unit != words ||
			string(d.Sources[0].Path) != "x"+words {
			r.Fatalf("the text is changed in\n%s", &content)
		}
	})
}

func TestParametersOfEveryMethodComeBack(t *testing.T) {
	for _, m := range catalog.All() {
		for _, end := range []func(param.Spec) float64{
			func(s param.Spec) float64 { return s.Min }, func(s param.Spec) float64 { return s.Max },
		} {
			values := param.Values{}
			for _, spec := range m.Params {
				values[spec.Name] = end(spec)
			}
			c := cases.New(casetest.MadeSource(""))
			c.Method = m
			c.SetValues(values)
			var content strings.Builder
			casetest.Check(t, newDocument(c, safefile.Absolute).write(&content))
			back := casetest.Must(casetest.Must(parseDocument([]byte(content.String()))).assemble(c.Sources, ""))
			if back.Method != m || !maps.Equal(back.Values(), values) {
				t.Errorf("%s came back from a case file as %v", m.Name, back.Values())
			}
		}
	}
}

func TestFaultsOfACaseFileAreNamed(t *testing.T) {
	folder, path := copyOfVersion1(t)
	good := string(casetest.Must(os.ReadFile(path)))
	for _, test := range [][3]string{
		{good, "", "no case file"}, {"version = 1", "", "version is 0"}, {"mu = 0.004", "mu = 7", "parameters.pulse: mu is 7"},
		{`method = "pulse"`, `method = "x"`, `no method "x"`}, {"offset_s", "ofset_s", "source.ofset_s is unknown"},
		{"time_s = 0.2", "time_s = nan", "event 1"},
		{"time_s = 0.2", "time_s = ", "line "},
		{"source = 2", "source = 3", "source 3"},
		{`"abp"`, `"art"`, `no role "art"`},
		{"drift_ppm = 200.0", "drift_ppm = -1e6", "source 2"},
		{`label = "shock"`, "label = 5", "text in quotes"},
	} {
		_, err := Open(t.Context(), []string{
			casetest.WriteFile(t, folder, "bad.roscope", strings.Replace(good, test[0], test[1], 1)),
		}, OpenOptions{})
		casetest.WantError(t, err, "bad.roscope: ")
		casetest.WantError(t, err, test[2])
	}
	edited := casetest.WriteFile(t, folder, "notepad.txt", "\ufeff"+strings.ReplaceAll(good, "\n", "\r\n"))
	if !open(t, edited).SameWork(open(t, path)) {
		t.Error("a byte order mark and CR LF change the case")
	}
}

// Whatever is accepted can be used, saved and read again.
func FuzzCaseFile(f *testing.F) {
	f.Add(casetest.Must(os.ReadFile(filepath.Join(version1, "case.roscope"))))
	f.Add([]byte("format='roscope case'\nversion=1\n" +
		"source=[{path=[255],channel=[{name='PPG',unit='V',scale=2}]}]\n" +
		"layout={pulse=[{id='channel:1.1'}]}"))
	f.Fuzz(func(t *testing.T, content []byte) {
		d, err := parseDocument(content)
		if err != nil {
			return
		}
		assemble := func(d document) *cases.Case {
			var sources []cases.Source
			for range d.Sources {
				sources = append(sources,
					casetest.MadeSource("shock 1", casetest.Sine("PPG", "V", 60, 1), casetest.Sine("ECG", "", 60, 1)))
			}
			return casetest.Must(d.assemble(sources, ""))
		}
		c := assemble(d)
		new(scene.Scene).Panes(c, nil, nil, true)
		score.TruthOf(c)
		var again bytes.Buffer
		casetest.Check(t, newDocument(c, safefile.Absolute).write(&again))
		back := assemble(casetest.Must(parseDocument(again.Bytes())))
		if fmt.Sprint(newDocument(back, safefile.Absolute).Events) != fmt.Sprint(newDocument(c, safefile.Absolute).Events) ||
			!slices.EqualFunc(back.Layout(), c.Layout(), cases.Pane.Equal) {
			t.Errorf("the case changes by being saved as\n%s", &again)
		}
	})
}
