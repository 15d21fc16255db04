package summarytab

import (
	"io"
	"strings"

	"github.com/roscope/roscope/app/internal/report"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

func (t *Tabs) tableExports() []frame.Export {
	return []frame.Export{
		{Label: "The table as CSV…", Suffix: "-summary", Content: func(frame.Input) writing.Content {
			return writing.Table(t.figures.summary.Table)
		}},
		{Label: "Each group's mean, spread and n as CSV…", Suffix: "-groups-summary", Content: func(frame.Input) writing.Content {
			return writing.Table(t.figures.summary.GroupTable)
		}},
		{Label: "Both as an Excel workbook (xlsx)…", Suffix: "-summary", Content: func(frame.Input) writing.Content {
			s, version := t.figures.summary, t.window.Version
			return writing.Bytes(".xlsx", func(w io.Writer) error { return s.WriteWorkbook(w, version) })
		}},
		t.ReportExport(),
	}
}

func (t *Tabs) plotExports() []frame.Export {
	m := t.plot.measure()
	if m == nil {
		return t.tableExports()
	}
	chart := frame.Export{
		Label:  "The figure as PDF, SVG or PNG…",
		Suffix: "-" + strings.ReplaceAll(m.Key, "_", "-"),
		Content: func(frame.Input) writing.Content {
			s := t.figures.summary
			return writing.Chart(s.Chart(m.Key), s.Origin())
		},
	}
	return append([]frame.Export{chart}, t.tableExports()...)
}

// ReportExport returns the item that writes the study's report, with the intervals that are chosen in these tabs.
func (t *Tabs) ReportExport() frame.Export {
	return frame.Export{Label: "The report as PDF…", Suffix: "-report", Content: func(in frame.Input) writing.Content {
		choice := t.options.choice
		options := report.Options{Version: t.window.Version, Summary: choice.options, NoDefaultZero: choice.zeroChosen}
		return writing.Report(in.Study, options)
	}}
}
