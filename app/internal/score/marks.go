package score

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// UseMarks imports into c an events file to score by. Each kind of mark that the file has
// replaces the case's marks of that kind, as two versions of one protocol make no sense
// together; only exclusions add up. The warnings name the file.
func UseMarks(ctx context.Context, c *cases.Case, path string) (warnings []string, err error) {
	events, remarks, err := format.ReadEvents(ctx, path)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	fileHas := func(label string) bool {
		return slices.ContainsFunc(events, func(e signal.Event) bool { return scoringLabel(e.Label) == label })
	}
	for _, label := range protocolLabels {
		if !fileHas(label) {
			continue
		}
		before := len(c.Events)
		c.Events = slices.DeleteFunc(c.Events, func(e cases.Event) bool {
			return scoringLabel(e.Label) == label && !cases.HasEvent(events, e.Event)
		})
		if replaced := before - len(c.Events); replaced > 0 {
			remarks = append(remarks, fmt.Sprintf("its %s marks replace %d of %s", label, replaced, c.Title()))
		}
	}
	if !slices.ContainsFunc(protocolLabels, fileHas) && !fileHas(signal.LabelExclude) {
		remarks = append(remarks, fmt.Sprintf("it has no mark to score by (%s, exclude), so only those of %s count",
			strings.Join(protocolLabels, ", "), c.Title()))
	}
	c.ImportEvents(events)
	for _, remark := range remarks {
		warnings = append(warnings, path+": "+remark)
	}
	return warnings, nil
}
