package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/align"
	"github.com/roscope/roscope/dsp/signal"
)

type alignmentJSON struct {
	OffsetSec   table.Number  `json:"offset_s"`
	DriftPPM    table.Number  `json:"drift_ppm"`
	Correlation table.Number  `json:"correlation"`
	Channels    [2]string     `json:"channels"`
	Origin      signal.Origin `json:"origin"`
	Warnings    []string      `json:"warnings"`
}

func alignCommand() *cobra.Command {
	var (
		flags  caseFlags
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "align FILE OTHER",
		Short: "Find where OTHER lies on FILE's time axis, by the compressions in both",
		Args:  fileCount(2, 2),
		Long: "align prints the offset and the clock drift at which the compressions in two recordings agree best:\n" +
			"FILE's time = offset + OTHER's time × (1 + drift). It uses TTI, ABP, depth, acceleration, PPG or a device's\n" +
			"marks, or the channels named with --channel, numbered through both files. It fails if no match is convincing.",
		Example: "  roscope align defibrillator.xml monitor.vital\n" +
			"  roscope align daq.csv monitor.edf --channel abp=3 --json",
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(flags.offsetsSec) > 0 {
				return usagef("--offset has no use here: align finds it")
			}
			if casefile.IsCaseFile(paths[1]) {
				return fmt.Errorf("%s is a case file: name the recording to align as OTHER, and a case file only as FILE",
					paths[1])
			}
			c, chosen, err := openToAlign(cmd, flags, paths)
			if err != nil {
				return err
			}
			found, err := c.Align(cmd.Context(), len(c.Sources)-1, chosen...)
			if errors.Is(err, align.ErrNoMatch) && len(chosen) == 0 {
				return fmt.Errorf("%w; to use other channels, name them with --channel ROLE=NAME, from %s", err, c.ChannelList())
			}
			if err != nil {
				return err
			}
			if asJSON {
				return writeJSON(cmd.OutOrStdout(), alignmentJSON{
					OffsetSec:   table.Number(found.OffsetSec),
					DriftPPM:    table.Number(found.DriftPPM),
					Correlation: table.Number(found.Correlation),
					Channels:    [2]string{found.Reference, found.Other},
					Origin:      originOf(c),
					Warnings:    nonNil(c.Warnings()),
				})
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(),
				"offset       %.3f s\ndrift        %.1f ppm\ncorrelation  %.2f, of %s with %s (%s)\n",
				found.OffsetSec, found.DriftPPM, found.Correlation, found.Reference, found.Other, originOf(c))
			return err
		},
	}
	flags.addFileFlags(cmd)
	cmd.Flags().Lookup("offset").Hidden = true
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

// openToAlign returns the case and the channels that --channel names. Here a
// role may be named in each file, and a name that both have stands for both.
func openToAlign(cmd *cobra.Command, flags caseFlags, paths []string) (c *cases.Case, chosen []int, err error) {
	var names []string
	for _, flag := range flags.channels {
		parsed, err := parseChannelFlags([]string{flag})
		if err != nil {
			return nil, nil, err
		}
		for _, role := range method.Roles() {
			names = append(names, parsed[role]...)
		}
	}
	flags.channels = nil
	if c, err = flags.open(cmd, paths); err != nil {
		return nil, nil, err
	}
	for _, name := range names {
		found := c.MatchChannels(name)
		oneInEachFile := len(found) == 2 && c.Channels[found[0]].Source != c.Channels[found[1]].Source
		if len(found) != 1 && !oneInEachFile {
			_, err := c.FindChannel(name)
			return nil, nil, fmt.Errorf("--channel: %w", err)
		}
		chosen = slices.Concat(chosen, found)
	}
	return c, chosen, nil
}
