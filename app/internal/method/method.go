// Package method says what a method is: its declaration, the roles of the
// channels that it reads, its input and its result. A Session runs one. The
// window and the commands know methods only through these types; the built-in
// ones are listed in package catalog.
package method

import (
	"context"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration of one method.
type Method struct {
	// Name is used in commands and files, and Title in the window.
	Name, Title string
	// Path is the absolute path of the user's file that the method comes from, and "" for a built-in one.
	Path string
	// OneCaseOnly, if not nil, is why the method cannot be run on a study of several cases.
	OneCaseOnly error
	// Unready, if not nil, is why that file cannot be run, as when it has a syntax error.
	Unready error
	// Summary says in a sentence what it does, and Source who published it.
	Summary, Source string
	// Needs lists the inputs that it reads.
	Needs []Need
	// ReadsUnassigned, if not nil, tells which channels without a role it may read too.
	ReadsUnassigned func(signal.Channel) bool
	// Params gives its sliders, its names for --set and their help. WithBridging adds the one that all share.
	Params param.Specs
	// Panes lists all that the method can show, in the order of its default layout.
	Panes []PaneSpec
	// Tables names the tables; analyze prints the first.
	Tables []string
	// IntervalMeasures declares, without values, the measures that Result.Between gives.
	IntervalMeasures []Measure
	// Simulator names the simulated case that shows the method at work: one of
	// OwnSimulators, or any other that the catalog has.
	Simulator string
	// OwnSimulators are the simulators that the method adds to the catalog, if any.
	OwnSimulators []*Simulator
	// Start returns a runner for an input that meets the needs. It does no work yet.
	Start func(Input) Runner
}

// Is reports whether two declarations are of one method. Those of a user's file may be two versions of it.
func (m *Method) Is(other *Method) bool {
	return m == other || m != nil && other != nil && m.Name == other.Name && m.Path == other.Path
}

// ChiefRole returns the role that the method needs most, or "" if it needs none.
func (m *Method) ChiefRole() Role {
	if i := slices.IndexFunc(m.Needs, func(n Need) bool { return len(n.Roles) > 0 }); i >= 0 {
		return m.Needs[i].Roles[0]
	}
	return ""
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
	OrMarks bool
	// OrUnassigned, if not nil, lets a channel without a role meet it too, if that passes the test.
	OrUnassigned func(signal.Channel) bool
	// Optional lets the method run without it.
	Optional bool
}

// String lists what can meet the need, as in "tti or accel".
func (n Need) String() string {
	names := roleNames(n.Roles)
	if n.OrMarks {
		names = append(names, "compression marks")
	}
	return strings.Join(names, " or ")
}

func (n Need) metBy(in Input) bool {
	if n.OrMarks && len(in.Marks) > 0 {
		return true
	}
	if n.OrUnassigned != nil && slices.ContainsFunc(in.Unassigned, n.OrUnassigned) {
		return true
	}
	return slices.ContainsFunc(n.Roles, func(role Role) bool { return len(in.Channels[role]) > 0 })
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
