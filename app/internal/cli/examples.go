package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/script/python"
	"github.com/roscope/roscope/examples"
)

func examplesCommand() *cobra.Command {
	var moduleOnly bool
	cmd := &cobra.Command{
		Use:   "examples FOLDER",
		Short: "Write example scripts, and the Python module for notebooks",
		Long: "Writes three example scripts into FOLDER, and beside them the Python module roscope, which remembers where\n" +
			"this program is. A notebook in that folder can then import roscope. Scripts that are there already are kept.",
		Args:    cobra.ExactArgs(1),
		Example: "  roscope examples work\n  roscope simulate -o work/pig.edf && roscope work/pig.edf --method work/minimal.py",
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, out := args[0], cmd.OutOrStdout()
			if err := os.MkdirAll(folder, 0o777); err != nil {
				return err
			}
			if !moduleOnly {
				if err := writeExamples(out, folder); err != nil {
					return err
				}
			}
			module, err := python.Install(folder)
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "wrote %s, the Python module\n", module)
			return nil
		},
	}
	cmd.Flags().BoolVar(&moduleOnly, "module-only", false, "write only the module, as into an environment's site-packages")
	return cmd
}

// writeExamples writes, side by side, those of the examples that the folder lacks, and tells of each.
func writeExamples(out io.Writer, folder string) error {
	return fs.WalkDir(examples.Files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, _ := examples.Files.ReadFile(name) // it is embedded
		path := filepath.Join(folder, entry.Name())
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			if !bytes.Equal(safefile.Head(path, int64(len(text))+1), text) {
				fmt.Fprintf(out, "kept %s, which differs from the example\n", path)
			}
			return nil
		}
		err = safefile.Write(path, func(w io.Writer) error {
			_, err := w.Write(text)
			return err
		})
		if err == nil {
			fmt.Fprintln(out, "wrote", path)
		}
		return err
	})
}
