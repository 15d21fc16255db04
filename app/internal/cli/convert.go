package cli

import (
	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/scene"
)

func convertCommand() *cobra.Command {
	var (
		flags   caseFlags
		part    rangeFlags
		path    string
		derived bool
	)
	cmd := &cobra.Command{
		Use:   "convert FILE... -o OUT.edf|csv",
		Short: "Write recordings, with their events, as one EDF+ or CSV file",
		Args:  fileCount(1, anyNumber),
		Example: "  roscope convert monitor.vital -o monitor.edf\n" +
			"  roscope convert pig7.edf --from 1800 --to 2100 --derived -o rosc.csv",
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
				result, err := runMethod(cmd, c)
				if err != nil {
					return err
				}
				recording.Channels = append(recording.Channels, scene.Derived(c, result)...)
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
	requireOutput(cmd, &path, "OUT.edf|csv")
	return cmd
}
