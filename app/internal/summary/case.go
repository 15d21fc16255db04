package summary

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// Case is what is kept of a case once its methods have run: enough to measure any interval, and
// no samples. It never changes.
type Case struct {
	Name, Group string
	Fields      []cases.Field
	Origin      signal.Origin
	// Err, if not nil, is why the case could not be read, or why no method could measure it.
	Err error
	// Runs has each method that was tried, the pulse detector last. It is empty if the case could not be read.
	Runs []Run
	// Warnings are those of the case's files and of the runs, each with a file's name.
	Warnings []string

	// fromSec and toSec enclose the channels and compression marks.
	fromSec, toSec float64
	events         []cases.Event
	// periods are the times of compressions.
	periods []spans.Span
	// unaligned has the warnings of files that may be on different clocks.
	unaligned []string
	// beforeSheet, if not nil, is the case as it was before WithSheetOf.
	beforeSheet *Case
}

// Run is a method with the parameters that it had for one case.
type Run struct {
	cases.Setting
	// Err, if not nil, is why it gave nothing: a method.LackError if the case has no channel for it.
	Err error
	// IsDetector marks the run that stands for PulseDetector.
	IsDetector bool

	between func(fromSec, toSec float64) map[string]float64
}

// Lacks reports whether the case has no channel for the method.
func (r Run) Lacks() bool { return errors.As(r.Err, &method.LackError{}) }

// Read opens and measures each case of a study, on all cores and a few at a time. A case that
// fails has the reason in its Err; the only error is that of ctx. Progress is as for Study.Score.
func Read(ctx context.Context, s study.Study, progress func(fraction float64)) ([]Case, error) {
	all := make([]Case, len(s))
	err := s.Each(ctx, progress, func(i int) {
		c, warnings, err := s[i].WithoutSheet().Open(ctx)
		if err != nil {
			all[i] = Case{Name: s[i].Name, Err: err, Warnings: warnings}.WithSheetOf(s[i])
			return
		}
		all[i] = CaseOf(s[i].Name, c, func(c *cases.Case) (*method.Result, error) { return c.Run(ctx, &method.Session{}) })
		all[i].Warnings = append(warnings, all[i].Warnings...)
		all[i] = all[i].WithSheetOf(s[i])
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// WithSheetOf returns a case of Read with the group, fields and warnings that a member's groups.csv
// gives it, in place of those of an earlier state of that file. Nothing is measured again.
func (c Case) WithSheetOf(member study.Member) Case {
	own := c.beforeSheet
	if own == nil {
		own = &c
	}
	grouped, labels := *own, cases.Case{Group: own.Group, Fields: own.Fields}
	grouped.Warnings = slices.Concat(own.Warnings, member.ApplySheet(&labels))
	grouped.Group, grouped.Fields, grouped.beforeSheet = labels.Group, labels.Fields, own
	return grouped
}

// CaseOf measures an open case. It hands run a copy of the case for each method, with that method
// chosen, so each has the parameters that the case saved for it. The pulse detector is the case's
// own method if that is one, and else the default. The warnings are those of the runs and UnusedChannels.
func CaseOf(name string, c *cases.Case, run func(*cases.Case) (*method.Result, error)) Case {
	measured := Case{
		Name: name, Group: c.Group, Fields: c.Fields, Origin: c.Origin(),
		events: c.Events, unaligned: c.AlignmentWarnings(),
	}
	measured.fromSec, measured.toSec = recordedSpan(c)
	for _, m := range measuringMethods() {
		r, result := measured.try(c, m, run)
		if result != nil {
			r.between = result.Between
		}
		if result != nil && m == catalog.Quality() {
			measured.keepPeriods(result)
		}
		measured.Runs = append(measured.Runs, r)
	}
	measured.Runs = append(measured.Runs, measured.detect(c, run))
	measured.Warnings = append(measured.Warnings, UnusedChannels(name, c)...)
	if !slices.ContainsFunc(measured.Runs, func(r Run) bool { return r.Err == nil }) {
		measured.Err = measured.whyNothing()
	}
	return measured
}

// UnusedChannels warns of each channel that looks like a pressure or CO2 which the case lacks, but
// has no role. That is so in a case file that was saved before those roles were given.
func UnusedChannels(name string, c *cases.Case) (warnings []string) {
	in := c.Input()
	for _, channel := range in.Unassigned {
		role := method.SuggestedRole(channel)
		isMeasured := role == method.ABP || role == method.CVP || role == method.CO2
		if isMeasured && len(in.Channels[role]) == 0 && channel.RateHz >= method.MinWaveformHz && method.Varies(channel.Samples) {
			warnings = append(warnings, fmt.Sprintf("%s: %q is not measured, as it has no role. If it is %s, give it that role.",
				name, channel.Name, role))
		}
	}
	return warnings
}

// try runs a method on a case and notes its warnings. The result is nil if the run has an error.
func (c *Case) try(open *cases.Case, m *method.Method, run func(*cases.Case) (*method.Result, error)) (Run, *method.Result) {
	other := open.Clone()
	other.Method = m
	other.ShowRecording = false
	r := Run{Setting: cases.Setting{Method: m, Values: other.Values()}}
	// A lone channel without a name can be whatever the case's own method needs, but not a PPG and a pressure and CO2.
	if _, guesses := m.WithOnlyChannel(open.Input()); len(guesses) > 0 && m != open.Method {
		r.Err = method.LackError{Method: m, Need: m.Lacks(method.Input{})[0]}
		return r, nil
	}
	result, err := run(other)
	if err != nil {
		r.Err = err
		return r, nil
	}
	for _, warning := range result.Warnings {
		if warning = c.Name + ": " + warning; !slices.Contains(c.Warnings, warning) { // two methods may give the same
			c.Warnings = append(c.Warnings, warning)
		}
	}
	return r, result
}

// detect runs the case's pulse detector. A script that fails is not replaced by another detector,
// whose figures would be taken for the script's.
func (c *Case) detect(open *cases.Case, run func(*cases.Case) (*method.Result, error)) Run {
	m := open.Method
	if m.Path == "" && !m.DetectsPulse() {
		m = catalog.Default()
	}
	r, result := c.try(open, m, run)
	if result != nil && result.Detection == nil {
		r, result = c.try(open, catalog.Default(), run)
	}
	r.IsDetector = true
	if result != nil {
		r.between = result.Detection.Between(open.PlainEvents())
	}
	return r
}

func (c *Case) keepPeriods(quality *method.Result) {
	periods := quality.Tables["periods"]()
	for i, startSec := range periods[0].Numbers {
		c.periods = append(c.periods, spans.Span{FromSec: startSec, ToSec: periods[1].Numbers[i]})
	}
}

// whyNothing returns the error of a case on which no method ran.
func (c *Case) whyNothing() error {
	for _, r := range c.Runs {
		if !r.Lacks() {
			return fmt.Errorf("%s failed: %w", r.Method.Name, r.Err)
		}
	}
	return errors.New("there is nothing to measure: no channel was recognised as compressions, a pressure, breathing or a PPG")
}

// recordedSpan returns the time that a case's channels and compression marks cover. Other events
// do not count, as a note at a wrong time would add hours of empty intervals.
func recordedSpan(c *cases.Case) (fromSec, toSec float64) {
	silent := c.Clone()
	silent.Events = nil
	return silent.Span()
}

// Data says whether the case's data are recorded, simulated or a mixture. It is empty if it could not be read.
func (c Case) Data() string {
	if c.Origin == signal.Recorded && len(c.Runs) > 0 {
		return "recorded"
	}
	return string(c.Origin)
}

// Diastole returns the moment or part of the decompression that the case's diastolic pressures
// are taken from, as --set names it. It is "" if the case has no pressures.
func (c Case) Diastole() string {
	for _, r := range c.Runs {
		if spec, err := r.Method.Params.Find("diastole"); err == nil && r.Err == nil && !r.IsDetector {
			return spec.Format(r.Values[spec.Name])
		}
	}
	return ""
}

// Detector returns the name of the pulse detector that ran on the case, or "".
func (c Case) Detector() string {
	if i := slices.IndexFunc(c.Runs, func(r Run) bool { return r.IsDetector && r.Err == nil }); i >= 0 {
		return c.Runs[i].Method.Name
	}
	return ""
}

// Field returns the value of one of the case's free fields, or "".
func (c Case) Field(name string) string {
	if i := cases.FieldIndex(c.Fields, name); i >= 0 {
		return c.Fields[i].Value
	}
	return ""
}

// failures tells of each method that failed on a case that others could measure.
func (c Case) failures() []string {
	var all []string
	for _, r := range c.Runs {
		if r.Err != nil && !r.Lacks() && c.Err == nil {
			all = append(all, fmt.Sprintf("%s failed: %v", r.Method.Name, r.Err))
		}
	}
	return all
}

// between returns the measures of a time of the case, in the order of measures, with NaN for what it lacks.
func (c Case) between(measures []Measure, s spans.Span) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(measures))
	for _, r := range c.Runs {
		if r.between == nil {
			continue
		}
		byKey := r.between(s.FromSec, s.ToSec)
		for i, m := range measures {
			if v, has := byKey[m.Key]; has && !math.IsInf(v, 0) {
				values[i] = v
			}
		}
	}
	return values
}
