package cli

import (
	"cmp"
	"errors"
	"math"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/preset"
)

// caseFlags are the flags that make a case of some files.
type caseFlags struct {
	rateHz     float64
	offsetsSec []float64
	channels   []string
	derived    []string
	// canMend lets a case open with a mistake in a formula, as the window shows it and can mend it.
	canMend bool

	method string
	preset string
	sets   []string

	time timeFlags
}

func (f *caseFlags) addFileFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&f.rateHz, "rate", 0, "sampling rate in `HZ`, for a file that states none")
	flags.Float64SliceVar(&f.offsetsSec, "offset", nil, "`SECONDS` added to the times of the second file; repeat it for a third")
	flags.StringArrayVar(&f.channels, "channel", nil,
		"`ROLE=NAME` gives a role to a channel, by name or 1-based number; repeat it for several")
	flags.StringArrayVar(&f.derived, "derive", nil,
		"`'NAME = FORMULA'` adds a channel, as in 'Gradient = Ao - lowpass([Right atrium], 10)'; repeat it for several")
	flags.Lookup("offset").DefValue = ""
}

func (f *caseFlags) addMethodFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.method, "method", "", "the method's `NAME` (default pulse; see 'roscope methods')")
	flags.StringVar(&f.preset, "params", "", "read parameters from `FILE.toml`")
	flags.StringArrayVar(&f.sets, "set", nil, "set a parameter, as `NAME=VALUE`; repeat it for several")
}

// request returns the request for the case of these files and flags. It fails on all that can
// be checked before a recording is read.
func (f *caseFlags) request(cmd *cobra.Command, paths []string) (casefile.Request, error) {
	r := casefile.Request{Paths: paths, Options: casefile.OpenOptions{RateHz: f.rateHz, OffsetsSec: f.offsetsSec}}
	if cmd.Flags().Changed("rate") && !(f.rateHz >= 1e-6 && f.rateHz <= 1e9) {
		return r, usagef("--rate is %g, and must be a positive number of Hz", f.rateHz)
	}
	if len(f.offsetsSec) > max(0, len(paths)-1) {
		return r, usagef("--offset moves the second file and those after it: there are %d offsets for %d files",
			len(f.offsetsSec), len(paths))
	}
	for _, sec := range f.offsetsSec {
		if !(math.Abs(sec) < 1e10) {
			return r, usagef("--offset is %g, and must be a number of seconds", sec)
		}
	}
	roles, err := parseChannelFlags(f.channels)
	if err != nil {
		return r, err
	}
	derived, err := parseDeriveFlags(f.derived)
	if err != nil {
		return r, err
	}
	chosen, err := f.chooseMethod(&r)
	if err != nil {
		return r, err
	}
	r.Adjust = func(c *cases.Case) error {
		c.Method = cmp.Or(chosen.Method, c.Method)
		values, err := c.Method.Params.Assign(c.Values().Merge(chosen.Values), f.sets...)
		if err != nil {
			return usagef("--set: %w", err)
		}
		c.SetValues(values)
		made, err := derived.apply(c)
		if mistake := (*formula.Error)(nil); f.canMend && errors.As(err, &mistake) {
			err = nil
		}
		if err == nil {
			err = cmp.Or(roles.apply(c), f.time.apply(c))
		}
		for _, i := range made { // last, as the roles decide which panes there are already
			c.ShowChannel(i)
		}
		return err
	}
	return r, nil
}

// chooseMethod sets the request's method, if the flags name one, and reads the preset.
func (f *caseFlags) chooseMethod(r *casefile.Request) (chosen preset.Preset, err error) {
	if f.method != "" {
		if r.Method, err = catalog.Find(f.method); err != nil {
			return chosen, usageError{error: err}
		}
	}
	if f.preset != "" {
		if chosen, err = preset.Read(f.preset, cmp.Or(r.Method, catalog.Default())); err != nil {
			return chosen, err
		}
		if r.Method != nil && r.Method != chosen.Method {
			return chosen, usagef("%s is a preset for %s, not for %s", f.preset, chosen.Method.Name, r.Method.Name)
		}
		r.Method = chosen.Method
	}
	// A case file may bring its own method; else a bad value is known now.
	if r.Method != nil || len(r.Paths) == 0 || !casefile.IsCaseFile(r.Paths[0]) {
		if _, err := cmp.Or(r.Method, catalog.Default()).Params.Assign(nil, f.sets...); err != nil {
			return chosen, usagef("--set: %w", err)
		}
	}
	return chosen, nil
}

// open reads the files into one case and prints what the readers warn of.
func (f *caseFlags) open(cmd *cobra.Command, paths []string) (*cases.Case, error) {
	request, err := f.request(cmd, paths)
	if err != nil {
		return nil, err
	}
	progress, wipe := progressBar(cmd, "reading")
	request.Options.Progress = progress
	c, err := request.Open(cmd.Context())
	wipe()
	if err != nil {
		return nil, err
	}
	warn(cmd, c.Warnings()...)
	return c, nil
}

// namesMethodOrParams reports whether any flag names a method or sets its parameters.
func (f *caseFlags) namesMethodOrParams() bool {
	return f.method != "" || f.preset != "" || len(f.sets) > 0
}
