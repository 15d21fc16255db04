package workspace_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/signal"
)

// describe writes out all of a case that is the user's work. It is the test's own
// idea of that, apart from the case file's and from Case.SameWork.
func describe(c *cases.Case) string {
	var text strings.Builder
	fmt.Fprintln(&text, c.Method.Name)
	for _, s := range c.Sources {
		fmt.Fprintln(&text, s.Name(), s.Clock)
	}
	for i, ch := range c.Channels {
		fmt.Fprintf(&text, "%d %q %q %v %g\n", ch.Source, ch.Name, ch.Unit, ch.Roles, ch.Scale())
		if ch.IsDerived() {
			s := c.Signal(i)
			fmt.Fprintln(&text, ch.ChannelID(), ch.Definition(), ch.Mistake() == nil, s.RateHz, s.StartSec, cases.Fingerprint(s))
		}
	}
	for _, e := range c.Events {
		fmt.Fprintf(&text, "%v %v %q %q %d\n", e.TimeSec, e.DurationSec, e.Label, e.Rater, e.Source)
	}
	fmt.Fprintln(&text, c.Time, c.HiddenKinds, c.Measurements, c.Layouts[cases.RecordingLayout])
	if c.Pin != nil {
		fmt.Fprintln(&text, c.Pin.Describe())
	}
	for _, m := range catalog.All() {
		layout, arranged := c.Layouts[m.Name]
		fmt.Fprintln(&text, m.Params.Changes(c.Params[m.Name]), arranged, layout)
	}
	return text.String()
}

// A model is a plain second version of undo and saving, on descriptions.
type model struct {
	past, future []string
	now, saved   string
	// file and fileView are what the case file holds, if there is one.
	file     string
	fileView cases.View
}

// A session does random things to a workspace and to its model.
type session struct {
	*bench
	random      *rand.Rand
	model       model
	path, extra string
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// edits each return the name of what they have done as one undo step, or "" if they could not.
var edits = []func(s *session) string{
	func(s *session) string {
		spec := pick(s.random, s.Case().Method.Params)
		before := s.Case()
		for range 3 { // a drag
			s.SetParam(spec, pick(s.random, []float64{spec.Default, max(spec.Min, spec.SliderMin)}))
		}
		s.EndDrag()
		if s.Case() == before {
			return ""
		}
		return "drag " + spec.Name
	},
	func(s *session) string {
		s.SetMethod(s.Rivals()[0])
		return "change the method"
	},
	func(s *session) string {
		label := pick(s.random, append(workspace.MarkLabels(), `a "note", é`))
		timeSec, durationSec := 180*s.random.Float64(), float64(s.random.IntN(9))
		s.AddEvent(signal.Event{TimeSec: timeSec, DurationSec: durationSec, Label: label, Rater: "B"})
		return "mark " + label
	},
	func(s *session) string {
		if len(s.Case().Events) == 0 {
			return ""
		}
		i := s.random.IntN(len(s.Case().Events))
		if s.random.IntN(2) == 0 {
			s.DeleteEvent(i)
			return "delete an event"
		}
		s.MoveEvent(i, 180*s.random.Float64(), 1)
		return "move an event"
	},
	func(s *session) string {
		s.SetRole(s.random.IntN(len(s.Case().Channels)), pick(s.random, append(method.Roles(), "")))
		return "set a role"
	},
	func(s *session) string {
		s.DescribeChannel(s.random.IntN(s.Case().FileChannels()), pick(s.random, []string{"A", "Ω 2"}), "kPa", -2.5)
		return "describe a channel"
	},
	func(s *session) string {
		s.TogglePane(pick(s.random, s.Case().Offers(s.ShownResult())).ID, false)
		return "toggle a pane"
	},
	func(s *session) string {
		s.TogglePin()
		return "pin or unpin"
	},
	func(s *session) string {
		s.HideEvents(s.random.IntN(3) > 0, pick(s.random, workspace.MarkLabels()))
		return "hide or show a kind of event"
	},
	func(s *session) string {
		before, choice := s.Case(), cases.TimeChoice{Label: pick(s.random, workspace.MarkLabels()), Number: 1}
		if s.SetTime(choice) != nil || s.Case() == before {
			return ""
		}
		return "count from an event"
	},
	func(s *session) string {
		s.Settle()
		if panes := s.Outcome().Panes; len(panes) > 0 && s.random.IntN(2) == 0 {
			s.ToggleOverlay(pick(s.random, panes), s.random.IntN(len(s.Case().Channels)))
			return "overlay a channel"
		}
		if !s.Measure("a \"bout\"", 20, 20+60*s.random.Float64()) {
			return ""
		}
		return "measure"
	},
	func(s *session) string {
		if len(s.Case().Sources) == 1 {
			s.AddFiles(casetest.Must(casefile.Extend(s.t.Context(), s.Case(), []string{s.extra}, casefile.OpenOptions{})))
			return "add a file"
		}
		if s.random.IntN(3) == 0 {
			s.RemoveSource(1)
			return "remove a file"
		}
		s.ShiftSource(1, 20*s.random.NormFloat64())
		return "shift a file"
	},
	func(s *session) string { return s.derive(cases.NewChannel) },
	func(s *session) string {
		i := s.random.IntN(len(s.Case().Channels))
		switch {
		case !s.Case().Channels[i].IsDerived():
			return s.derive(cases.NewChannel)
		case s.random.IntN(2) == 0:
			return s.derive(i)
		}
		s.RemoveDerived(i)
		return "remove a derived channel"
	},
}

// derive makes or changes a derived channel, from any two channels. The name may be taken, and the
// formula go in a circle, which is refused.
func (s *session) derive(channel int) string {
	c := s.Case()
	operand := func() string { return formula.Quote(c.FormulaName(s.random.IntN(len(c.Channels)))) }
	d := formula.Definition{
		Name:    pick(s.random, []string{"A", "abp", "Net [1]", "Ω 2", "E", "F", "G"}),
		Formula: fmt.Sprintf(pick(s.random, []string{"%s - %s", "mean(%s, 1) * %s"}), operand(), operand()),
		Unit:    pick(s.random, []string{"", "kPa"}),
	}
	if s.Derive(channel, d) != nil {
		return ""
	}
	return "derive " + d.String()
}

func (s *session) step() (did string) {
	m := &s.model
	switch s.random.IntN(12) {
	case 0, 1:
		s.Undo()
		m.move(&m.past, &m.future)
		return "undo"
	case 2:
		s.Redo()
		m.move(&m.future, &m.past)
		return "redo"
	case 3:
		s.SetView(cases.View{FromSec: 10, ToSec: 70, CursorSec: 10 + 60*s.random.Float64()})
		s.save(s.path)
		m.saved, m.file = m.now, m.now
		m.fileView = s.View()
		return "save"
	case 4:
		return s.reopen()
	case 5:
		s.ShowRecording(s.random.IntN(3) == 0)
		s.OpenScratch(casetest.ThreeSources())
		s.DeleteEvent(0)
		s.CloseScratch()
		return "show or leave the recording, and visit a scratch case"
	}
	if did = pick(s.random, edits)(s); did != "" {
		m.past = append(m.past, m.now)
		m.future = nil
		m.now = describe(s.Case())
	}
	return did
}

func (m *model) move(from, to *[]string) {
	if last := len(*from) - 1; last >= 0 {
		*to = append(*to, m.now)
		m.now = (*from)[last]
		*from = (*from)[:last]
	}
}

func (s *session) reopen() string {
	m := &s.model
	if m.file == "" {
		return ""
	}
	s.Open(workspace.Loaded{Case: read(s.t, s.path)})
	*m = model{now: m.file, saved: m.file, file: m.file, fileView: m.fileView}
	ofFormula := func(warning string) bool { return strings.HasPrefix(warning, "The derived channel") }
	if warnings := slices.DeleteFunc(s.Case().SourceWarnings(), ofFormula); s.View() != m.fileView || len(warnings) > 0 {
		s.t.Errorf("reopened at %+v, want %+v; warnings %q", s.View(), m.fileView, warnings)
	}
	return "reopen"
}

// disagreement returns how the workspace differs from the model, or "".
func (s *session) disagreement() string {
	switch m := s.model; {
	case describe(s.Case()) != m.now:
		return fmt.Sprintf("the case is\n%s\nwant\n%s", describe(s.Case()), m.now)
	case s.Unsaved() != (m.now != m.saved):
		return fmt.Sprintf("Unsaved is %v", s.Unsaved())
	case s.CanUndo() != (len(m.past) > 0) || s.CanRedo() != (len(m.future) > 0):
		return fmt.Sprintf("CanUndo is %v and CanRedo %v", s.CanUndo(), s.CanRedo())
	case s.SelectedEvent() >= len(s.Case().Events):
		return "an event is selected that is not there"
	case len(s.problems) > 0:
		return fmt.Sprint(s.problems)
	}
	return ""
}

// Most steps do not wait for their run, so runs overlap and cancel one another.
func TestRandomEditsUndoSavingAndReopening(t *testing.T) {
	recording, extra := writeRecording(t, "pig.edf", 1), writeRecording(t, "monitor.edf", 2)
	for seed := range uint64(8) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			s := &session{
				bench:  benchWith(t, read(t, recording)),
				random: rand.New(rand.NewPCG(seed, 0)),
				path:   filepath.Join(t.TempDir(), "work.roscope"),
				extra:  extra,
			}
			s.model = model{now: describe(s.Case()), saved: describe(s.Case())}
			handedOut := map[*cases.Case]string{}
			var done []string
			for i := range 80 {
				handedOut[s.Case()] = s.model.now
				done = append(done, s.step())
				if wrong := s.disagreement(); wrong != "" {
					t.Fatalf("after %q: %s", done, wrong)
				}
				if i%20 == 19 {
					s.expectFreshResult()
				}
			}
			for c, was := range handedOut {
				if describe(c) != was {
					t.Fatalf("a case was changed after it had been handed out; the steps were %q", done)
				}
			}
		})
	}
}
