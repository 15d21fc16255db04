package pairwindow

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/workspace"
)

// usualPanes is how many panes of a case fit into half a window.
const usualPanes = 4

// paneChoices are what the user has made of the panes of both cases, by the panes' names.
type paneChoices struct {
	ticked  map[string]bool
	weights map[string]float64
}

func newPaneChoices() paneChoices {
	return paneChoices{ticked: map[string]bool{}, weights: map[string]float64{}}
}

// An analysis is one case, ready to draw.
type analysis struct {
	// The Outcome has only the panes that are ticked. It is nil before the first run.
	*workspace.Outcome
	// offered names all panes that could be.
	offered       []string
	warnings      []string
	adoptPictures func()
}

// An analyser keeps what the next run of a case may reuse. Only background jobs use it.
type analyser struct {
	session method.Session
	scene   scene.Scene
	paint   workspace.Preparer
}

// analyse runs a case that nothing else refers to. The analysis is void if ctx is cancelled.
func (a *analyser) analyse(ctx context.Context, c *cases.Case, ticks map[string]bool) analysis {
	o := &workspace.Outcome{Case: c}
	if !c.ShowRecording {
		o.Result, o.Err = c.Run(ctx, &a.session)
	}
	if ctx.Err() != nil {
		return analysis{}
	}
	own := len(c.LayoutFor(o.Result))
	offerChannels(c, o.Result)
	a.scene.RunGuests(ctx, c)
	all := a.scene.Panes(c, o.Result, nil, false)

	shown := analysis{Outcome: o, warnings: o.Warnings()}
	if o.Err != nil {
		shown.warnings = slices.Insert(shown.warnings, 0, kit.Sentence(o.Err))
	}
	candidates := slices.DeleteFunc(slices.Clone(all), func(pane scene.Shown) bool { return pane.Place >= own })
	if o.Complete() {
		slices.Reverse(candidates) // a method's panes lead from its input down to its result
	}
	usual := mainPanes(candidates)
	for _, pane := range all {
		shown.offered = append(shown.offered, pane.Name())
		ticked, chosen := ticks[pane.Name()]
		if ticked || !chosen && slices.Contains(usual, pane.Name()) {
			o.Panes = append(o.Panes, pane)
		}
	}
	shown.adoptPictures = a.paint(ctx, o)
	return shown
}

// offerChannels adds a pane to the end of a case's layout for each channel that has none.
func offerChannels(c *cases.Case, result *method.Result) {
	const most = 24
	layout := c.LayoutFor(result)
	more := c.ChannelPanes(func(ch cases.Channel) bool {
		return !slices.ContainsFunc(layout, func(p cases.Pane) bool { return p.ID == ch.ChannelID() && !p.STFT })
	})
	c.SetLayout(append(layout, more[:min(most, len(more))]...))
}

// mainPanes names the usualPanes that matter most: the indicator, and then the highest that have something to draw.
// Of equal ones the earlier counts for more.
func mainPanes(panes []scene.Shown) (names []string) {
	rank := func(pane scene.Shown) float64 {
		switch {
		case len(pane.Layers) == 0 && pane.Spectra == nil:
			return 0
		case pane.Setting.ID == cases.IndicatorID:
			return math.Inf(1)
		}
		return pane.Setting.Weight
	}
	slices.SortStableFunc(panes, func(a, b scene.Shown) int { return cmp.Compare(rank(b), rank(a)) })
	for _, pane := range panes[:min(usualPanes, len(panes))] {
		names = append(names, pane.Name())
	}
	return names
}
