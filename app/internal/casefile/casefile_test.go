package casefile

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/dsp/signal"
)

func TestSavedCaseComesBackTheSame(t *testing.T) {
	folder, path := copyOfVersion1(t)
	emptied := open(t, path)
	emptied.SetLayout(nil)
	emptied.Events = nil
	emptied.Channels[0].Name = ""
	emptied.Channels[0].Unit = ""
	emptied.Channels[0].Roles = nil
	for _, c := range []*cases.Case{open(t, path), emptied, casetest.Simulated(t, "manual", casetest.ShortProtocol)} {
		other := filepath.Join(folder, "recordings", "any name")
		casetest.Check(t, Save(c, other))
		back := open(t, other)
		moved := c.Clone() // an input tells its case's path
		moved.Path = other
		if !reflect.DeepEqual(c.Recording(), back.Recording()) ||
			!slices.Equal(c.Events, back.Events) ||
			!slices.EqualFunc(c.Layout(), back.Layout(), cases.Pane.Equal) ||
			!reflect.DeepEqual(c.Values(), back.Values()) ||
			!reflect.DeepEqual(moved.Input(), back.Input()) ||
			c.View != back.View ||
			!c.SameWork(back) ||
			back.Path != other {
			t.Errorf("%s came back changed from\n%s", c.Title(), casetest.Must(os.ReadFile(other)))
		}
	}
}

func TestSaveSparesOtherFiles(t *testing.T) {
	folder, path := copyOfVersion1(t)
	c := open(t, path)
	newer := casetest.WriteFile(t, folder, "newer.roscope", "format = \"roscope case\"\nversion = 3\nsource = <new syntax>")
	link := filepath.Join(folder, "link.roscope")
	casetest.Check(t, os.Link(c.Sources[0].Path, link))
	for target, want := range map[string]string{
		c.Sources[1].Path: "recording",
		link:              "recording",
		newer:             "version 3",
		casetest.WriteFile(t, folder, "other.csv", "1,2\n"): "no case file",
	} {
		before := casetest.Must(os.ReadFile(target))
		casetest.WantError(t, Save(c, target), want)
		if !bytes.Equal(casetest.Must(os.ReadFile(target)), before) {
			t.Errorf("%s is changed", target)
		}
	}
	_, err := Open(t.Context(), []string{newer}, OpenOptions{})
	casetest.WantError(t, err, "newer.roscope: it is of format version 3")
	casetest.WantError(t, Write(c, path, nil), "it is the case file")
}

func TestKillDuringSavesLosesNothing(t *testing.T) {
	const ballast = 1 << 18 // makes a save take several writes
	if path := os.Getenv(casetest.ChildVariable); path != "" {
		for c := open(t, path); ; {
			c.AddEvent(cases.Event{Event: signal.Event{TimeSec: 9, Label: "note"}, Source: cases.ByUser})
			casetest.Check(t, Save(c, path))
			fmt.Println(len(c.Events))
		}
	}
	_, path := copyOfVersion1(t)
	c := open(t, path)
	c.Events[0].Rater = strings.Repeat("x", ballast)
	casetest.Check(t, Save(c, path))
	for round := range 8 {
		lines, kill := casetest.StartChild(t, path)
		lines.Scan()
		time.Sleep(time.Duration(round) * 1100 * time.Microsecond)
		kill()
		var saved int
		for more := true; more; more = lines.Scan() {
			casetest.Must(fmt.Sscan(lines.Text(), &saved))
		}
		c = open(t, path)
		if len(c.Events) < saved || len(c.Events) > saved+1 || len(c.Events[0].Rater) != ballast || len(c.Layout()) != 2 {
			t.Fatalf("%d events were saved, and the file has %d and %d panes", saved, len(c.Events), len(c.Layout()))
		}
	}
}

func BenchmarkCaseFileOfManyEvents(b *testing.B) {
	c := open(b, filepath.Join(version1, "case.roscope"))
	path := filepath.Join(b.TempDir(), "c.roscope")
	c.Events = slices.Repeat(c.Events[:1], 100_000)
	for name, work := range map[string]func(){
		"save":    func() { casetest.Check(b, Save(c, path)) },
		"open":    func() { open(b, path) },
		"compare": func() { c.SameWork(c.Clone()) },
	} {
		casetest.Check(b, Save(c, path))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				work()
			}
		})
	}
}
