// Package method is the catalogue: each method's roles, parameters, panes and
// tables, declared once. The window and the commands know methods only through it.
package method

import (
	"context"
	"fmt"
	"strings"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration of one method.
type Method struct {
	// Name is used in commands and files, and Title in the window.
	Name, Title string
	// Summary says in a sentence what it does, and Source who published it.
	Summary, Source string
	Needs           []Need
	Params          param.Specs
	// Panes lists all that the method can show, in the order of its default layout.
	Panes []PaneSpec
	// Tables names the tables; analyze prints the first.
	Tables []string
	// Simulator names the simulated case that shows the method at work.
	Simulator string
	// Start returns a runner for an input that meets the needs. It does no work yet.
	Start func(Input) Runner
}

// Runner runs a method on one input with a value for every parameter. It keeps
// the stages that the next run may reuse, and is not for concurrent use. The
// events are the case's, without a device's compression marks. With an error it
// may also return the part of the result that is sound.
type Runner func(ctx context.Context, values param.Values, events []signal.Event) (*Result, error)

// Need is an input that any one of some roles can meet.
type Need struct {
	Roles []Role
	// OrMarks lets a device's compression marks meet it too.
	OrMarks  bool
	Optional bool
}

func (n Need) String() string {
	names := roleNames(n.Roles)
	if n.OrMarks {
		names = append(names, "compression marks")
	}
	return strings.Join(names, " or ")
}

// PaneSpec declares a pane. Result.Panes gives its content.
type PaneSpec struct {
	// ID names the pane in case files. Methods that can be compared use the
	// same ID for the same thing.
	ID, Title string
	// Role, if set, makes the pane show the channel of that role wherever the
	// result gives no content for it.
	Role Role
	// Weight is the pane's share of the height, 1 for an ordinary trace. With 0
	// it is not in the default layout.
	Weight float64
}

// All returns the methods, the default first.
func All() []*Method {
	return []*Method{
		pulseMethod,
		robustMethod,
		ecgArtifactMethod,
		ecgQualityMethod,
		motionMethod,
		smiMethod,
		qualityMethod,
		depthMethod,
	}
}

// Find returns the method of that name.
func Find(name string) (*Method, error) {
	return find("method", name, All(), func(m *Method) string { return m.Name })
}

func find[T any](kind, name string, all []*T, nameOf func(*T) string) (*T, error) {
	var names []string
	for _, item := range all {
		if nameOf(item) == name {
			return item, nil
		}
		names = append(names, nameOf(item))
	}
	return nil, fmt.Errorf("there is no %s %q; there are %s", kind, name, strings.Join(names, ", "))
}

// Lacks returns the needs that the input does not meet, optional ones aside.
func (m *Method) Lacks(in Input) []Need {
	var lacking []Need
	for _, need := range m.Needs {
		met := need.Optional || need.OrMarks && len(in.Marks) > 0
		for _, role := range need.Roles {
			met = met || len(in.Channels[role]) > 0
		}
		if !met {
			lacking = append(lacking, need)
		}
	}
	return lacking
}
