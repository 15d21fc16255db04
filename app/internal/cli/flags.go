package cli

import (
	"cmp"
	"errors"
	"math"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/trust"
)

// caseFlags are the flags that make a case of some files.
type caseFlags struct {
	rateHz     float64
	offsetsSec []float64
	channels   []string
	derived    []string
	// canMend lets a case open with a mistake in a formula or a script, as the window shows it until it is mended.
	canMend bool

	method string
	preset string
	sets   []string
	trust  bool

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
	if cmd.Flags().Lookup("trust") != nil { // a command without it runs no method, and so loads no script
		r.Trust = func(path string) bool { return f.trust || trust.Users().Has(path) }
	}
	chosen, err := f.chooseMethod(cmd.Context(), &r)
	if err != nil {
		return r, err
	}
	r.Adjust = func(c *cases.Case) error {
		if err := f.setParameters(c, chosen); err != nil {
			return err
		}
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
