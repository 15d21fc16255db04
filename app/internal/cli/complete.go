package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/study/sweep"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/dsp/signal"
)

// An assignment goes on after its "=", so no space may follow that.
const beforeValue = cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace

// addCompletions makes a shell offer the values of whichever of these flags a command has.
func addCompletions(cmd *cobra.Command) {
	for flag, complete := range map[string]cobra.CompletionFunc{
		"method":         completeMethods,
		"preset":         completeSimulators,
		"table":          completeTables,
		"channel":        completeRoles,
		"set":            completeParameters,
		"against":        completeMethods,
		"against-set":    completeParametersAgainst,
		"against-params": cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
		"best-by":        completeFigures(""),
		"at-least":       completeFigures("="),
		"vary":           completeParameters,
		"params":         cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
		"rate":           cobra.NoFileCompletions,
		"offset":         cobra.NoFileCompletions,
		"from":           cobra.NoFileCompletions,
		"to":             cobra.NoFileCompletions,
		"at":             cobra.NoFileCompletions,
		"seed":           cobra.NoFileCompletions,
	} {
		_ = cmd.RegisterFlagCompletionFunc(flag, complete) // it fails only for a flag that the command lacks
	}
}

// completeMethods offers the built-in methods, and files once what is typed can be none of those.
func completeMethods(_ *cobra.Command, _ []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	if !slices.ContainsFunc(catalog.All(), func(m *method.Method) bool { return strings.HasPrefix(m.Name, typed) }) {
		return []string{"py", "m", "csv"}, cobra.ShellCompDirectiveFilterFileExt
	}
	for _, m := range catalog.All() {
		names = append(names, cobra.CompletionWithDesc(m.Name, m.Title))
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

func completeSimulators(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
	for _, s := range catalog.Simulators() {
		names = append(names, cobra.CompletionWithDesc(s.Name, s.Title))
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

func completeTables(cmd *cobra.Command, _ []string, _ string) ([]string, cobra.ShellCompDirective) {
	return typedMethod(cmd, "method").Tables, cobra.ShellCompDirectiveNoFileComp
}

func completeRoles(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
	for _, role := range method.Roles() {
		names = append(names, string(role)+"=")
	}
	return names, beforeValue
}

// completeParameters offers the names of the parameters, and then a parameter's choices.
func completeParameters(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return completeAssignment(typedParameters(cmd), typed)
}

func completeParametersAgainst(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return completeAssignment(typedMethod(cmd, "against").Params, typed)
}

func completeAssignment(specs param.Specs, typed string) (words []string, _ cobra.ShellCompDirective) {
	if name, _, named := strings.Cut(typed, "="); named {
		spec, _ := specs.Find(name) // an unknown one has no choices
		for _, choice := range spec.Choices {
			words = append(words, name+"="+choice)
		}
		return words, cobra.ShellCompDirectiveNoFileComp
	}
	for _, spec := range specs {
		words = append(words, cobra.CompletionWithDesc(spec.Name+"=", spec.Label))
	}
	return words, beforeValue
}

// completeFigures offers the figures of a sweep's criterion, each followed by suffix.
func completeFigures(suffix string) cobra.CompletionFunc {
	var keys []string
	for _, f := range sweep.CriterionFigures() {
		keys = append(keys, cobra.CompletionWithDesc(f.Key+suffix, f.Label))
	}
	if suffix == "" {
		return cobra.FixedCompletions(keys, cobra.ShellCompDirectiveNoFileComp)
	}
	return cobra.FixedCompletions(keys, beforeValue)
}

// typedMethod returns the method that a flag of the command line names so far, or the default.
// Completing never runs a script.
func typedMethod(cmd *cobra.Command, flag string) *method.Method {
	name, _ := cmd.Flags().GetString(flag) // empty without the flag
	if m, err := catalog.Find(name); err == nil {
		return m
	}
	return catalog.Default()
}

func typedParameters(cmd *cobra.Command) param.Specs {
	name, _ := cmd.Flags().GetString("preset") // empty without the flag
	if simulator, err := catalog.FindSimulator(name); err == nil {
		return simulator.Params
	}
	if cmd.Flags().Lookup("every") != nil {
		return summaryParameters(typedMethod(cmd, "method"))
	}
	return typedMethod(cmd, "method").Params
}

// summaryParameters returns the parameters of all methods that a summary runs beside own, each
// under the shortest name by which --set reaches it.
func summaryParameters(own *method.Method) (all param.Specs) {
	methods := summary.MethodsFor(own)
	uses := map[string]int{}
	for _, m := range methods {
		for _, spec := range m.Params {
			uses[spec.Name]++
		}
	}
	for _, m := range methods {
		for _, spec := range m.Params {
			if m != own && uses[spec.Name] > 1 {
				spec.Name = m.Name + "." + spec.Name
			}
			all = append(all, spec)
		}
	}
	return all
}

// completeZeros offers the marks that times are usually counted from.
var completeZeros = cobra.FixedCompletions(
	[]string{signal.LabelCPRStart, signal.LabelArrest, signal.LabelShock, signal.LabelROSC}, cobra.ShellCompDirectiveNoFileComp)

// addCompletionCommand adds cobra's command that prints the scripts, with examples.
// The root must have its output already.
func addCompletionCommand(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	cmd, _, _ := root.Find([]string{"completion"}) // it was just added
	cmd.Short = "Print the script that makes a shell complete roscope's commands"
	cmd.Example = "  source <(roscope completion bash)\n  roscope completion fish > ~/.config/fish/completions/roscope.fish"
}
