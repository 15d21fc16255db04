package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

func convertCommand() *cobra.Command {
	var (
		flags   caseFlags
		part    rangeFlags
		path    string
		derived bool
		only    []string
	)
	cmd := &cobra.Command{
		Use:   "convert FILE... -o OUT.edf|csv|mat|npz",
		Short: "Write recordings, with their events, as one EDF+, CSV, MATLAB or NumPy file",
		Args:  fileCount(1, anyNumber),
		Example: "  roscope convert monitor.vital -o monitor.edf\n" +
			"  roscope convert pig7.edf --from 1800 --to 2100 --derived -o rosc.csv\n" +
			"  roscope convert pig7.edf --derived --only ppg --only 'Compression-free PPG' -o pig7.mat",
		RunE: func(cmd *cobra.Command, paths []string) error {
			if _, err := casefile.RecordingKind(path); err != nil {
				return usageError{error: err}
			}
			c, err := flags.open(cmd, paths)
			if err != nil {
				return err
			}
			from, to, err := part.span(cmd, c)
			if err != nil {
				return err
			}
			recording := c.Recording()
			if derived || flags.namesMethodOrParams() {
				c.ShowRecording = false // the method's panes are asked for
				result, err := runMethod(cmd, c)
				if err != nil {
					return err
				}
				recording.Channels = append(recording.Channels, scene.Derived(cmd.Context(), c, result)...)
			}
			if len(only) > 0 {
				if recording.Channels, err = pickChannels(c, recording.Channels, only); err != nil {
					return err
				}
			}
			warnings, err := casefile.Export(c, path, recording.Slice(from, to))
			warn(cmd, warnings...)
			return err
		},
	}
	flags.addFileFlags(cmd)
	flags.addMethodFlags(cmd)
	part.add(cmd)
	cmd.Flags().BoolVar(&derived, "derived", false,
		"add the signals of the method's panes; --method, --params and --set imply it")
	cmd.Flags().StringArrayVar(&only, "only", nil,
		"write only the channel with this `NAME`, 1-based number or role; repeat it for several, in the order wanted")
	requireOutput(cmd, &path, "OUT.edf|csv|mat|npz")
	return cmd
}

// pickChannels returns the channels that the values of --only name, each once and in their order.
// all has the case's channels, and after them any derived ones.
func pickChannels(c *cases.Case, all []signal.Channel, names []string) ([]signal.Channel, error) {
	choices := &cases.Case{Channels: slices.Clone(c.Channels)}
	for _, derived := range all[len(c.Channels):] {
		choices.Channels = append(choices.Channels, cases.Channel{Name: derived.Name, Unit: derived.Unit})
	}
	var picked []signal.Channel
	taken := map[int]bool{}
	for _, value := range names {
		parts := []string{value}
		if len(channelsMeant(choices, value)) == 0 { // a name may have a comma, so only now is it a list
			parts = strings.Split(value, ",")
		}
		for _, name := range parts {
			found := channelsMeant(choices, name)
			if len(found) == 0 {
				return nil, fmt.Errorf("--only %s: no channel has the name, number or role %q; there are %s",
					value, name, choices.ChannelList())
			}
			for _, i := range found {
				if !taken[i] {
					picked = append(picked, all[i])
				}
				taken[i] = true
			}
		}
	}
	return picked, nil
}

// channelsMeant returns the channels with a name or a number, or else those with the role of that name.
func channelsMeant(c *cases.Case, name string) []int {
	found := c.MatchChannels(name)
	if role, err := method.ParseRole(strings.TrimSpace(name)); err == nil && len(found) == 0 {
		return c.Holders(role)
	}
	return found
}
