package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

type channelInfo struct {
	Name     string       `json:"name"`
	Unit     string       `json:"unit"`
	Role     *method.Role `json:"role"`
	RateHz   table.Number `json:"rate_hz"`
	StartSec table.Number `json:"start_s"`
	Samples  int          `json:"samples"`
	Missing  int          `json:"missing"`
	Mean     table.Number `json:"mean"`
}

type shockInfo struct {
	TimeSec table.Number `json:"time_s"`
	// EnergyJ is NaN, and so null, if it is not known.
	EnergyJ table.Number `json:"energy_j"`
}

type caseInfo struct {
	Channels []channelInfo `json:"channels"`
	Events   int           `json:"events"`
	Origin   signal.Origin `json:"origin"`
	Warnings []string      `json:"warnings"`
	Shocks   []shockInfo   `json:"shocks"`
}

func infoCommand() *cobra.Command {
	var (
		flags  caseFlags
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "info FILE...",
		Short: "List the channels of a recording, with their guessed roles",
		Args:  fileCount(1, anyNumber),
		Example: "  roscope info pig7.edf\n" +
			"  roscope info --json --rate 125 run1.mat",
		RunE: func(cmd *cobra.Command, paths []string) error {
			c, err := flags.open(cmd, paths)
			if err != nil {
				return err
			}
			if asJSON {
				return writeJSON(cmd.OutOrStdout(), describeCase(c))
			}
			return printInfo(cmd.OutOrStdout(), c)
		},
	}
	flags.addFileFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func describeCase(c *cases.Case) caseInfo {
	r := c.Recording()
	info := caseInfo{Channels: []channelInfo{}, Events: len(r.Events), Origin: originOf(c), Warnings: nonNil(r.Warnings)}
	for i, ch := range r.Channels {
		stats := ch.Stats()
		entry := channelInfo{
			Name:     ch.Name,
			Unit:     ch.Unit,
			RateHz:   table.Number(ch.RateHz),
			StartSec: table.Number(ch.StartSec),
			Samples:  len(ch.Samples),
			Missing:  stats.Missing,
			Mean:     table.Number(stats.Mean),
		}
		if role := c.Channels[i].Role(); role != "" {
			entry.Role = &role
		}
		info.Channels = append(info.Channels, entry)
	}
	info.Shocks = []shockInfo{}
	for _, e := range r.Events {
		if e.Is(signal.LabelShock) {
			energyJ := cmp.Or(e.EnergyJ, math.NaN())
			info.Shocks = append(info.Shocks, shockInfo{TimeSec: table.Number(e.TimeSec), EnergyJ: table.Number(energyJ)})
		}
	}
	return info
}

// printShocks prints a line with the times and energies of the shocks, if any has an energy.
func printShocks(w io.Writer, shocks []shockInfo) {
	var texts []string
	for _, s := range shocks {
		text := figure.Clock(float64(s.TimeSec), 1)
		if s.EnergyJ > 0 {
			text += fmt.Sprintf(" (%g J)", float64(s.EnergyJ))
		}
		texts = append(texts, text)
	}
	if slices.ContainsFunc(shocks, func(s shockInfo) bool { return s.EnergyJ > 0 }) {
		fmt.Fprintln(w, "shocks:", strings.Join(texts, ", "))
	}
}

func printInfo(w io.Writer, c *cases.Case) error {
	info := describeCase(c)
	r := c.Recording()
	from, to := r.Span()
	fmt.Fprintf(w, "%s (%s): %s to %s, %d events\n", c.Title(), info.Origin,
		figure.Clock(from, 1), figure.Clock(to, 1), info.Events)
	if !r.Start.IsZero() {
		fmt.Fprintf(w, "0:00 is %s\n", r.Start.Format(time.DateTime))
	}
	printShocks(w, info.Shocks)
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "#\tname\tunit\trole\trate (Hz)\tstart (s)\tsamples\tmissing\tmean")
	for i, ch := range info.Channels {
		fmt.Fprintf(out, "%d\t%s\t%s\t%s\t%.6g\t%.10g\t%d\t%d\t%s\n",
			i+1, ch.Name, ch.Unit, c.Channels[i].Role(), ch.RateHz, ch.StartSec, ch.Samples, ch.Missing,
			figure.Number(float64(ch.Mean), 5))
	}
	return out.Flush()
}
