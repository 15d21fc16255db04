package cli

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

type methodInfo struct {
	Name       string      `json:"name"`
	Title      string      `json:"title"`
	Summary    string      `json:"summary"`
	Source     string      `json:"source"`
	Roles      []needInfo  `json:"roles"`
	Parameters []paramInfo `json:"parameters"`
	Tables     []string    `json:"tables"`
}

type needInfo struct {
	AnyOf    []method.Role `json:"any_of"`
	OrMarks  bool          `json:"or_marks"`
	Optional bool          `json:"optional"`
}

type paramInfo struct {
	Name    string      `json:"name"`
	Unit    string      `json:"unit"`
	Default param.Value `json:"default"`
	Min     *float64    `json:"min"`
	Max     *float64    `json:"max"`
	Integer bool        `json:"integer"`
	Choices []string    `json:"choices"`
	Help    string      `json:"help"`
}

func methodsCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "methods [NAME]",
		Short:             "List the methods, or one method's roles, parameters and tables",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeMethods,
		Example: "  roscope methods\n" +
			"  roscope methods pulse --json",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listMethods(cmd.OutOrStdout(), asJSON)
			}
			m, err := findMethod(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if asJSON {
				return writeJSON(cmd.OutOrStdout(), describeMethod(m))
			}
			return printMethod(cmd.OutOrStdout(), m)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func listMethods(w io.Writer, asJSON bool) error {
	if asJSON {
		var all []methodInfo
		for _, m := range catalog.All() {
			all = append(all, describeMethod(m))
		}
		return writeJSON(w, all)
	}
	for _, m := range catalog.All() {
		var headline []string
		for _, spec := range m.Params {
			if spec.Group == "" {
				headline = append(headline, spec.Name+"="+spec.Format(spec.Default))
			}
		}
		fmt.Fprintf(w, "%s\n  %s\n  roles: %s\n  chief parameters: %s\n  tables: %s\n\n",
			m.Name, m.Summary, needsText(m), strings.Join(headline, " "), strings.Join(m.Tables, ", "))
	}
	_, err := fmt.Fprintln(w, "'roscope methods NAME' lists all parameters of one.")
	return err
}

func describeMethod(m *method.Method) methodInfo {
	info := methodInfo{Name: m.Name, Title: m.Title, Summary: m.Summary, Source: m.Source, Tables: m.Tables}
	for _, need := range m.Needs {
		info.Roles = append(info.Roles, needInfo{AnyOf: need.Roles, OrMarks: need.OrMarks, Optional: need.Optional})
	}
	for _, spec := range m.Params {
		entry := paramInfo{
			Name: spec.Name, Unit: spec.Unit, Default: spec.Value(spec.Default), Choices: spec.Choices, Help: spec.Help,
		}
		if spec.Choices == nil {
			entry.Min, entry.Max = &spec.Min, &spec.Max
			entry.Integer = spec.Integer
		}
		info.Parameters = append(info.Parameters, entry)
	}
	return info
}

func needsText(m *method.Method) string {
	var needs []string
	for _, need := range m.Needs {
		if need.Optional {
			needs = append(needs, "optionally "+need.String())
		} else {
			needs = append(needs, need.String())
		}
	}
	return strings.Join(needs, "; ")
}

func printMethod(w io.Writer, m *method.Method) error {
	_, err := fmt.Fprintf(w, "%s: %s\n%s\nSource: %s\nRoles: %s\nTables: %s\n\n%s",
		m.Name, m.Title, m.Summary, m.Source, needsText(m), strings.Join(m.Tables, ", "), paramsText(m.Params))
	return err
}

func paramsText(specs param.Specs) string {
	var text strings.Builder
	out := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "parameter\tdefault\trange\tmeaning")
	for _, spec := range specs {
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", spec.Name, spec.Format(spec.Default), spec.Range(), spec.Help)
	}
	out.Flush()
	return text.String()
}
