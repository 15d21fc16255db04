package lesson

import (
	"cmp"
	"maps"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/tomlfile"
)

// This file has a [[step]] as a lesson file holds it.

type scalars = map[string]tomlfile.Scalar

// A setting is what a step puts in the window.
type setting struct {
	Simulator  string      `toml:"simulator"`
	Values     scalars     `toml:"values"`
	Recording  string      `toml:"recording"`
	Method     string      `toml:"method"`
	Parameters scalars     `toml:"parameters"`
	ViewSec    []float64   `toml:"view_s"`
	CursorSec  *float64    `toml:"cursor_s"`
	Panes      []paneEntry `toml:"panes"`
	ShowTruth  *bool       `toml:"show_truth"`
}

type stepEntry struct {
	Title  string `toml:"title"`
	Text   string `toml:"text"`
	Task   string `toml:"task"`
	Answer string `toml:"answer"`
	setting
	Sliders     []string       `toml:"sliders"`
	CaseSliders []string       `toml:"case_sliders"`
	Chart       string         `toml:"chart"`
	Checks      []check        `toml:"check"`
	Solution    *solutionEntry `toml:"solution"`
}

type paneEntry struct {
	ID         string  `toml:"id"`
	Channel    string  `toml:"channel"`
	STFT       bool    `toml:"stft"`
	Normalised bool    `toml:"normalised"`
	FloorDB    float64 `toml:"floor_db"`
	Weight     float64 `toml:"weight"`
	Low        float64 `toml:"low"`
	High       float64 `toml:"high"`
}

func (p paneEntry) pane() cases.Pane {
	return cases.Pane{
		ID:         p.ID,
		STFT:       p.STFT,
		Normalised: p.Normalised,
		FloorDB:    p.FloorDB,
		Weight:     cmp.Or(p.Weight, 1),
		Low:        p.Low,
		High:       p.High,
	}
}

type solutionEntry struct {
	Method       string    `toml:"method"`
	Parameters   scalars   `toml:"parameters"`
	Values       scalars   `toml:"values"`
	CursorSec    *float64  `toml:"cursor_s"`
	SelectionSec []float64 `toml:"selection_s"`
	Mark         string    `toml:"mark"`
}

// withDefaults fills in from the lesson's setting, base, what a step's leaves out. The lesson's
// values do not go with a recording, nor its parameters and panes with another method.
func (s setting) withDefaults(base setting) setting {
	if s.Recording == "" {
		s.Simulator = cmp.Or(s.Simulator, base.Simulator)
		if s.Simulator == base.Simulator {
			s.Recording = base.Recording
		}
		s.Values = mergeScalars(base.Values, s.Values)
	}
	base.Method = cmp.Or(base.Method, catalog.Default().Name)
	s.Method = cmp.Or(s.Method, base.Method)
	if s.Method == base.Method {
		s.Parameters = mergeScalars(base.Parameters, s.Parameters)
		if s.Panes == nil {
			s.Panes = base.Panes
		}
	}
	if s.ViewSec == nil {
		s.ViewSec = base.ViewSec
		s.CursorSec = cmp.Or(s.CursorSec, base.CursorSec)
	}
	s.ShowTruth = cmp.Or(s.ShowTruth, base.ShowTruth, new(false))
	return s
}

// mergeScalars returns the entries of both tables, before they are parsed. Where both have a
// name, over wins.
func mergeScalars(base, over scalars) scalars {
	merged := scalars{}
	maps.Copy(merged, base)
	maps.Copy(merged, over)
	return merged
}
