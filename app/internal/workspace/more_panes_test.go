package workspace_test

import (
	"context"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// bringing is a method whose result brings as many panes as its parameter says: a, b and so on.
var bringing = &method.Method{
	Name:   "bringing",
	Params: param.Specs{{Name: "count", Max: 9, Default: 2}},
	Panes:  []method.PaneSpec{{ID: "ppg", Role: method.PPG, Weight: 1}, {ID: method.MorePanesID, Weight: 1}},
	Start: func(method.Input) method.Runner {
		return func(_ context.Context, values param.Values, _ []signal.Event) (*method.Result, error) {
			result := &method.Result{Panes: method.PaneFuncs{}}
			for i := range rune(values["count"]) {
				id := string('a' + i)
				result.MorePanes = append(result.MorePanes, method.PaneSpec{ID: id, Title: id, Weight: 1})
				result.Panes[id] = func() figure.Pane { return figure.Pane{} }
			}
			return result, nil
		}
	},
}

func TestThePanesThatAResultBringsCanBeArrangedAndNewOnesStillAppear(t *testing.T) {
	c := cases.New(casetest.MadeSource("", casetest.Sine("PPG", "", 60, 10)))
	c.ChooseMethod(bringing)
	b := benchWith(t, c)
	expect := func(after string, want ...string) {
		t.Helper()
		b.Settle()
		if got := b.paneNames(); !slices.Equal(got, want) {
			t.Fatalf("after %s the panes are %q, want %q", after, got, want)
		}
	}
	expect("the first run", "PPG", "a", "b")
	b.MovePane(b.Outcome().Panes[2], b.Outcome().Panes[0])
	expect("moving b", "b", "PPG", "a")
	b.HidePane(b.Outcome().Panes[2])
	expect("hiding a", "b", "PPG")
	b.set("count", 0)
	expect("a run without panes", "PPG")
	b.ResizePanes(b.Outcome().Panes, []float64{2})
	b.set("count", 3)
	expect("a run with one more", "b", "PPG", "c")
	if offers := b.Case().Offers(b.ShownResult()); offers[1].ID != "a" || len(offers) != 5 {
		t.Errorf("the offers are %v", offers)
	}
	b.TogglePane("a", false)
	expect("showing a", "b", "PPG", "c", "a")
	b.ResetPanes()
	expect("a reset", "PPG", "a", "b", "c")
}
