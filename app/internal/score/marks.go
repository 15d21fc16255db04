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

// UseMarks imports an events file to score by. Each kind of mark that it has
// replaces the case's marks of that kind, as two versions of one protocol make
// no sense together; only exclusions add up. The warnings name the file.
func UseMarks(ctx context.Context, c *cases.Case, path string) (warnings []string, err error) {
	events, remarks, err := format.ReadEvents(ctx, path)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	for _, label := range protocolLabels {
		if !slices.ContainsFunc(events, func(e signal.Event) bool { return meaning(e.Label) == label }) {
			continue
		}
		before := len(c.Events)
		if c.Events = slices.DeleteFunc(c.Events, func(e cases.Event) bool { return meaning(e.Label) == label && !cases.HasEvent(events, e.Event) }); len(c.Events) < before {
			remarks = append(remarks, fmt.Sprintf("its %s marks replace %d of %s", label, before-len(c.Events), c.Title()))
		}
	}
	if !slices.ContainsFunc(events, func(e signal.Event) bool {
		return slices.Contains(protocolLabels, meaning(e.Label)) || meaning(e.Label) == signal.LabelExclude
	}) {
		remarks = append(remarks, "it has no mark to score by ("+strings.Join(protocolLabels, ", ")+", exclude), so only those of "+c.Title()+" count")
	}
	c.ImportEvents(events)
	for _, remark := range remarks {
		warnings = append(warnings, path+": "+remark)
	}
	return warnings, nil
}
