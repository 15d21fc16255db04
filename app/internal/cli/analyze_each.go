package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
)

// caseAnalysisJSON is one case of what analyze --each --json prints. It has a summary or an error.
type caseAnalysisJSON struct {
	Case string `json:"case"`
	*analysisJSON
	Error string `json:"error,omitempty"`

	err error
	// warnings are for standard error, and name their case.
	warnings []string
}

// eachJSON is what analyze --each --json prints.
type eachJSON struct {
	Cases []caseAnalysisJSON `json:"cases"`
}

// analyzeEach analyses each file, and each case in a folder, by itself. A case that fails does
// not stop the others. It fails the command, unless it was only found in a folder.
func (f *analyzeFlags) analyzeEach(cmd *cobra.Command, paths []string) error {
	s, err := f.find(cmd, paths)
	if err != nil {
		return err
	}
	all := make([]caseAnalysisJSON, len(s))
	progress, wipe := progressBar(cmd, "analysing")
	err = s.Each(cmd.Context(), progress, func(i int) { all[i] = f.analyzeMember(cmd, s[i]) })
	wipe()
	if err != nil {
		return err
	}
	var (
		failures error
		done     []caseAnalysisJSON
	)
	for i, one := range all {
		warn(cmd, one.warnings...)
		switch {
		case one.err == nil:
			done = append(done, one)
		case errors.As(one.err, &usageError{}):
			return one.err
		case s[i].InFolder:
			warn(cmd, "left out: "+one.Error)
		default:
			failures = errors.Join(failures, one.err)
		}
	}
	if len(done) == 0 {
		return cmp.Or(failures, errors.New("no case could be analysed"))
	}
	if f.asJSON {
		asJSON := func(w io.Writer) error { return writeJSON(w, eachJSON{Cases: all}) }
		return errors.Join(failures, writeOutput(cmd, f.output, s.Write, asJSON))
	}
	stacked, err := stackCases(cmd, done)
	if err != nil {
		return err
	}
	return errors.Join(failures, writeOutput(cmd, f.output, s.Write, stacked.WriteCSV))
}

func (f *analyzeFlags) analyzeMember(cmd *cobra.Command, m study.Member) caseAnalysisJSON {
	c, ofFiles, err := m.Open(cmd.Context())
	if err != nil {
		return caseAnalysisJSON{Case: m.Name, Error: err.Error(), err: err}
	}
	summary, ofRun, err := f.analyze(cmd.Context(), c)
	if err != nil {
		return caseAnalysisJSON{Case: m.Name, Error: err.Error(), err: err, warnings: ofFiles}
	}
	summary.Warnings = nonNil(slices.Concat(ofFiles, ofRun))
	one := caseAnalysisJSON{Case: m.Name, analysisJSON: &summary, warnings: ofFiles}
	for _, warning := range ofRun {
		one.warnings = append(one.warnings, m.Name+": "+warning)
	}
	return one
}

// stackCases returns the rows of all cases as one table. It refuses cases of different methods,
// and warns of different parameters.
func stackCases(cmd *cobra.Command, all []caseAnalysisJSON) (table.Table, error) {
	var (
		names  []string
		tables []table.Table
	)
	first := all[0]
	for _, one := range all {
		if one.Method != first.Method {
			return nil, usagef("%s has the method %s and %s has %s, which make no one table: choose one with --method",
				first.Case, first.Method, one.Case, one.Method)
		}
		names = append(names, one.Case)
		tables = append(tables, one.Rows)
	}
	differs := func(one caseAnalysisJSON) bool { return !reflect.DeepEqual(one.Parameters, first.Parameters) }
	if i := slices.IndexFunc(all, differs); i >= 0 {
		warn(cmd, fmt.Sprintf("%s and %s differ in parameters; --params FILE.toml gives all cases the same", first.Case, all[i].Case))
	}
	return table.Stack("case", names, tables), nil
}
