package compressions

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
)

// Count holds the compressions of a recording, and what they were counted in.
type Count struct {
	*compression.Counted
	Reference compression.Reference
	// IsSecondChoice says that nothing was found in the source that was tried first.
	IsSecondChoice bool
}

// SourceName says what was counted in, for use in a sentence.
func (c *Count) SourceName() string {
	if c.Reference.Kind == compression.Marks {
		return "the device's marks"
	}
	return c.Stroke.Name
}

// CountIn counts the compressions in a reference that Reference gave for the source. If that is Auto
// and none is found, it returns the count of the first other source that has some, with a warning.
func CountIn(
	ctx context.Context, in method.Input, first compression.Reference, source Source, p compression.CountParams,
) (*Count, error) {
	counted, err := compression.Count(ctx, first, p)
	if err != nil {
		return nil, err
	}
	found := &Count{Counted: counted, Reference: first}
	if source != Auto || len(counted.Compressions) > 0 {
		return found, nil
	}
	for _, source := range []Source{FromAccel, FromDepth, FromMarks} {
		reference, _, err := Reference(in, source, nil)
		if err != nil || reference.Kind == first.Kind {
			continue // the input lacks it, or it has been tried
		}
		other, err := CountIn(ctx, in, reference, source, p)
		if err != nil {
			return nil, err
		}
		if len(other.Compressions) > 0 {
			warning := fmt.Sprintf("No compressions are found in %s, so they are taken from %s.",
				found.SourceName(), other.SourceName())
			other.Warnings = append(slices.Clip(other.Warnings), warning)
			other.IsSecondChoice = true
			return other, nil
		}
	}
	return found, nil
}
