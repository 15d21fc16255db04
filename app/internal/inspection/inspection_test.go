package inspection_test

import (
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/inspection"
	"github.com/roscope/roscope/app/internal/job/jobtest"
	"github.com/roscope/roscope/app/internal/workspace"
)

// A view records what it is shown.
type view struct {
	watching bool
	shown    []inspection.Content
}

func (v *view) show(c inspection.Content) { v.shown = append(v.shown, c) }

func (v *view) last() inspection.Content { return v.shown[len(v.shown)-1] }

func TestATopicIsWorkedOutForThoseWhoWatch(t *testing.T) {
	loop := jobtest.NewLoop(t)
	w := workspace.New(workspace.Options{Jobs: loop.Runner, RecoveryFolder: t.TempDir()})
	w.Open(workspace.Loaded{Case: casetest.Simulated(t, "automated", casetest.ShortProtocol)})
	loop.Settle()
	n := inspection.New(w, loop.NewQueue(func(err error) { t.Error(err) }))
	var tab, lesson, shade view
	n.Watch(inspection.Watcher{Watching: func() bool { return tab.watching }, Show: tab.show})
	n.Watch(inspection.Watcher{
		Watching: func() bool { return lesson.watching },
		Topic:    func() string { return inspection.Summary },
		Show:     lesson.show,
	})
	n.Watch(inspection.Watcher{Show: shade.show})
	at := func(sec float64) {
		w.SetView(cases.View{ToSec: 100, CursorSec: sec})
		n.Update()
		loop.Settle()
	}

	at(60)
	if len(tab.shown)+len(shade.shown) > 0 {
		t.Fatal("a topic was worked out that nobody watches")
	}
	tab.watching = true
	at(60)
	at(60.2)
	if len(tab.shown) != 1 || tab.last().Title != "Why, at 1:00" || shade.last().ToSec < 59 || len(lesson.shown) > 0 {
		t.Fatalf("within one second the tab was shown %+v", tab.shown)
	}
	at(70)
	if tab.last().Title != "Why, at 1:10" {
		t.Errorf("at 70 s the title is %q", tab.last().Title)
	}

	chart := n.Topics()[1]
	n.Choose(chart.ID)
	loop.Settle()
	if tab.last().Title != chart.Title || tab.last().Chart == nil || shade.last().ToSec != 0 {
		t.Errorf("chose %q, and was shown %q", chart.Title, tab.last().Title)
	}
	lesson.watching = true
	at(70)
	if tab.last().TopicID != inspection.Summary || len(lesson.last().Measures) == 0 {
		t.Errorf("a watcher's own topic has not overruled the choice: %q", tab.last().TopicID)
	}

	n.Choose(inspection.Why)
	lesson.watching = false
	at(70)
	shaded := shade.last().ToSec
	tab.watching = false
	at(70)
	if shaded < 69 || shade.last().ToSec != 0 {
		t.Errorf("the shade ended at %g s, and with nobody watching at %g s", shaded, shade.last().ToSec)
	}
}
