// Package cli is the command line. No command but the viewer needs a display.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/dsp/format"
)

// The exit statuses other than success.
const (
	exitBadInput = 1
	exitBadUsage = 2
)

// Program is what the commands need from the outside.
type Program struct {
	Version        string
	Stdout, Stderr io.Writer
	// View shows the window and returns when it is closed.
	View func(casefile.Request) error
}

// usageError is a fault in the command line itself, whatever the files hold.
type usageError struct{ error }

func usagef(text string, args ...any) error { return usageError{error: fmt.Errorf(text, args...)} }

// Run carries out a command line and returns the exit status.
func (p Program) Run(ctx context.Context, args []string) int {
	root := p.rootCommand()
	root.AddCommand(
		infoCommand(),
		methodsCommand(),
		analyzeCommand(),
		explainCommand(),
		alignCommand(),
		scoreCommand(),
		failuresCommand(),
		compareCommand(),
		sweepCommand(),
		summarizeCommand(),
		plotCommand(),
		reportCommand(),
		convertCommand(),
		simulateCommand(),
		examplesCommand(),
		serveCommand(),
	)
	// Whatever cobra refuses before a command begins is bad usage.
	began := false
	for _, command := range append(root.Commands(), root) {
		addCompletions(command)
		run := command.RunE
		command.RunE = func(cmd *cobra.Command, args []string) error {
			began = true
			return run(cmd, args)
		}
	}
	root.SetArgs(append([]string{}, args...))
	root.SetOut(p.Stdout)
	root.SetErr(p.Stderr)
	addCompletionCommand(root)
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !began || errors.As(err, &usageError{}):
		fmt.Fprintf(p.Stderr, "roscope: %v\nSee '%s --help'.\n", err, command.CommandPath())
		return exitBadUsage
	case errors.Is(err, format.ErrNeedRate):
		err = fmt.Errorf("%w: give it with --rate HZ", err)
	}
	fmt.Fprintf(p.Stderr, "roscope: %v\n", withTraceback(withCaret(err)))
	return exitBadInput
}

func (p Program) rootCommand() *cobra.Command {
	flags := caseFlags{canMend: true}
	root := &cobra.Command{
		Use:   "roscope [FILE...]",
		Short: "A signal viewer for resuscitation research",
		Long: "roscope shows multichannel recordings of a resuscitation and runs published algorithms on them.\n" +
			"Without a command it opens the viewer, on a simulated case if no file is named.\n" +
			"It is for research and teaching, and no medical device.",
		Example: "  roscope\n" +
			"  roscope pig7.edf --set mu=0.004\n" +
			"  roscope defibrillator.xml monitor.vital --offset 8164.7",
		Version:                    p.Version,
		Args:                       cobra.ArbitraryArgs,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		RunE: func(cmd *cobra.Command, paths []string) error {
			for _, path := range paths {
				_, err := os.Stat(path)
				if err != nil && !strings.ContainsAny(path, `./\`) {
					return unknownCommand(cmd, path)
				}
				if err != nil {
					return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
				}
			}
			request, err := flags.request(cmd, paths)
			if err != nil {
				return err
			}
			return p.View(request)
		},
	}
	flags.addFileFlags(root)
	flags.addMethodFlags(root)
	flags.time.add(root)
	return root
}

func unknownCommand(root *cobra.Command, word string) error {
	if like := root.SuggestionsFor(word); len(like) > 0 {
		return usagef("%q is neither a command nor a file; did you mean %s?", word, like[0])
	}
	return usagef("%q is neither a command nor a file", word)
}

// anyNumber is the most of fileCount that sets no limit.
const anyNumber = math.MaxInt

// fileCount checks that a command is given from least to most files.
func fileCount(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("%d files are named, and the usage is: roscope %s", len(args), cmd.Use)
		}
		return nil
	}
}
