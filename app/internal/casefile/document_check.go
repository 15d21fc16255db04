package casefile

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/tomlfile"
)

// check returns the first fault of a document that can be found without reading a recording.
func (d document) check() error {
	switch {
	case d.Format != caseFormat:
		return errNoCaseFile
	case d.Version < 1 || d.Version > caseVersion:
		return fmt.Errorf("version is %d, and must be from 1 to %d", d.Version, caseVersion)
	case len(d.Sources) == 0:
		return errors.New("it has no [[source]]")
	case len(d.Sources) > cases.MaxSources:
		return cases.ErrManySources
	}
	for i, s := range d.Sources {
		if err := s.check(); err != nil {
			return fmt.Errorf("source %d: %w", i+1, err)
		}
	}
	if err := cases.CheckFields(d.fields()); err != nil {
		return err
	}
	if err := checkDerived(d.Derived); err != nil {
		return err
	}
	for i, e := range d.Events {
		if !cases.Finite(e.TimeSec, e.DurationSec) || e.DurationSec < 0 {
			return fmt.Errorf("event %d, %q, is at %g s and lasts %g s", i+1, e.Label, e.TimeSec, e.DurationSec)
		}
		if e.Source < 0 || e.Source > len(d.Sources) {
			return fmt.Errorf("event %d, %q, is of source %d, and there are %d", i+1, e.Label, e.Source, len(d.Sources))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(d.Layouts)) {
		for i, p := range d.Layouts[name] {
			if !cases.Finite(p.Weight, p.Low, p.High, p.FloorDB, p.CeilingDB) || p.Weight < 0 {
				return fmt.Errorf("pane %d of layout.%s has a negative weight, or a number that is not finite", i+1, name)
			}
		}
	}
	if _, err := d.review(""); err != nil {
		return err
	}
	_, err := d.methods("")
	return err
}

func (s sourceEntry) check() error {
	const maxDriftPPM = 1e6 // at which a clock stands still
	switch {
	case (s.Path == "") == (s.Simulator == ""):
		return errors.New("it needs either a path or a simulator")
	case !cases.Finite(s.RateHz) || s.RateHz < 0:
		return fmt.Errorf("rate_hz is %g, and must be a positive number", s.RateHz)
	case s.Edition < 0:
		return fmt.Errorf("edition is %d, and must be a positive number", s.Edition)
	case !cases.Finite(s.OffsetSec, s.DriftPPM) || s.DriftPPM <= -maxDriftPPM:
		return fmt.Errorf("offset_s is %g and drift_ppm is %g, which is no clock", s.OffsetSec, s.DriftPPM)
	}
	for _, ch := range s.Channels {
		if ch.Scale != nil && !cases.Finite(*ch.Scale) {
			return fmt.Errorf("channel %q has the scale %g", ch.Name, *ch.Scale)
		}
		if _, err := tomlfile.ParseValues(cases.AddedPulseSpecs, ch.AddedPulse); err != nil {
			return fmt.Errorf("channel %q: added_pulse: %w", ch.Name, err)
		}
		for _, role := range ch.Roles {
			if _, err := method.ParseRole(role); err != nil {
				return fmt.Errorf("channel %q: %w", ch.Name, err)
			}
		}
	}
	return nil
}
