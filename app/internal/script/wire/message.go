// Package wire has the messages that roscope and a script's helper exchange, and reads and
// writes them. A message is a marker and a line of JSON, followed by its arrays in binary.
// docs/script-protocol.md describes the conversation.
package wire

import "github.com/roscope/roscope/app/internal/figure"

// Protocol is the version that a helper must name in its TypeHello.
const Protocol = 1

// Type says what a message is, and so which of its fields are set.
type Type string

// What roscope tells a helper.
const (
	TypeLoad   Type = "load"   // Path, Source, Version; answered by TypeMethod
	TypeInput  Type = "input"  // Input; not answered
	TypeEvents Type = "events" // Table; not answered
	TypeRun    Type = "run"    // Values; answered by TypeResult
)

// What a helper says first, and its answers.
const (
	TypeHello     Type = "hello"     // Protocol, Interruptible
	TypeMethod    Type = "method"    // Declaration
	TypeResult    Type = "result"    // Result, and perhaps the Path and Line at which it was made
	TypeError     Type = "error"     // in place of any of those: Text, Path, Line, Traceback
	TypeCancelled Type = "cancelled" // in place of an answer, after an interrupt or a TypeCancel
)

// What a helper may ask before it answers.
const (
	TypeRead    Type = "read"    // Path; the reply has Source
	TypeChannel Type = "channel" // ID; the reply has Signal
	TypeBuiltin Type = "builtin" // Method, Settings; the reply has Outputs
	TypeNames   Type = "names"   // Method, Settings; the reply has Outputs, with the names of signals and spectra
	TypeSignal  Type = "signal"  // Method, Settings, Name; the reply has Signal and Forget
	TypeSpectra Type = "spectra" // likewise, with Spectra
	TypeTable   Type = "table"   // likewise, with Table
)

// What roscope replies to a question.
const (
	TypeReply   Type = "reply"
	TypeRefused Type = "refused" // Text
	TypeCancel  Type = "cancel"  // the run is not wanted any more
)

// Message is any message, in either direction.
type Message struct {
	Type Type `json:"type"`
	// Blocks has the length of each binary array. Write and Read see to it.
	Blocks List[int64] `json:"blocks,omitempty"`

	Protocol      int  `json:"protocol,omitempty"`
	Interruptible bool `json:"interruptible,omitempty"`

	Path      string `json:"path,omitempty"`
	Line      int    `json:"line,omitempty"`
	Text      string `json:"text,omitempty"`
	Traceback string `json:"traceback,omitempty"`
	Source    string `json:"source,omitempty"`
	// Version is the same for two loads only if the script and its modules are.
	Version int `json:"version,omitempty"`

	// Values has every parameter that the script declares. That of a choice is its index.
	Values map[string]float64 `json:"values,omitempty"`
	// Forget has the IDs that the helper may drop, and must not refer to again.
	Forget List[int] `json:"forget,omitempty"`

	ID     int    `json:"id,omitempty"`
	Method string `json:"method,omitempty"`
	// Settings are of the form NAME=VALUE, as for --set.
	Settings List[string] `json:"settings,omitempty"`
	Name     string       `json:"name,omitempty"`

	Declaration *Declaration `json:"declaration,omitempty"`
	Input       *Input       `json:"input,omitempty"`
	Result      *Result      `json:"result,omitempty"`
	Outputs     *Outputs     `json:"outputs,omitempty"`
	Signal      *Signal      `json:"signal,omitempty"`
	Spectra     *Spectra     `json:"spectra,omitempty"`
	Table       *Table       `json:"table,omitempty"`
}

// Declaration is what a script says of itself.
type Declaration struct {
	Title   string      `json:"title,omitempty"`
	Summary string      `json:"summary,omitempty"`
	Needs   List[Need]  `json:"needs,omitempty"`
	Params  List[Param] `json:"params,omitempty"`
}

// Need is an input that any one of some roles can meet.
type Need struct {
	Roles    List[string] `json:"roles"`
	Optional bool         `json:"optional,omitempty"`
}

// Param is a slider or, if it has Choices, a choice, whose Default is an index.
// The choices "false" and "true" make a switch.
type Param struct {
	Name     string       `json:"name"`
	Label    string       `json:"label,omitempty"`
	Unit     string       `json:"unit,omitempty"`
	Help     string       `json:"help,omitempty"`
	Default  float64      `json:"default"`
	Least    float64      `json:"least"`
	Greatest float64      `json:"greatest"`
	Whole    bool         `json:"whole,omitempty"`
	Log      bool         `json:"log,omitempty"`
	Choices  List[string] `json:"choices,omitempty"`
}

// Input is a case's channels. Those of the declared roles come with their samples.
type Input struct {
	Channels List[Signal] `json:"channels"`
	// Roles has the IDs of each role's channels.
	Roles map[string][]int `json:"roles"`
	// Marks are the compressions that a device recorded.
	Marks Table `json:"marks"`
}

// Result is what a script returns. All of it may be left out.
type Result struct {
	// TimeSec, State, RatePerMin and Reason are the columns of a detection.
	TimeSec    *Array   `json:"time_s,omitempty"`
	State      *Array   `json:"state,omitempty"`
	RatePerMin *Array   `json:"pulse_rate_per_min,omitempty"`
	Reason     []string `json:"reason,omitempty"`
	// WindowSec is the length of the signal that a row sums up, ending at its time.
	WindowSec *float64 `json:"window_s,omitempty"`

	Signals  List[Signal]  `json:"signals,omitempty"`
	Spectra  List[Spectra] `json:"spectra,omitempty"`
	Marks    List[Marks]   `json:"marks,omitempty"`
	Tables   List[Table]   `json:"tables,omitempty"`
	Measures List[Measure] `json:"measures,omitempty"`
	Warnings List[string]  `json:"warnings,omitempty"`
}

// Outputs sums up a run of a built-in method.
type Outputs struct {
	Signals  List[string]  `json:"signals,omitempty"`
	Spectra  List[string]  `json:"spectra,omitempty"`
	Tables   List[string]  `json:"tables,omitempty"`
	Measures List[Measure] `json:"measures,omitempty"`
	Warnings List[string]  `json:"warnings,omitempty"`
}

// Signal is evenly sampled. Roscope gives each that it sends an ID; one with an ID and
// no Samples has the samples that were sent under that ID. In a Result, a signal
// without RateHz has a sample for each row, or for each sample of the first channel.
type Signal struct {
	ID       int     `json:"id,omitempty"`
	Name     string  `json:"name"`
	Unit     string  `json:"unit"`
	RateHz   float64 `json:"rate_hz"`
	StartSec float64 `json:"start_s"`
	Samples  *Array  `json:"samples,omitempty"`
}

// Spectra is a spectrogram. Power has one whole spectrum after another: a value for
// each of RatePerMin, for each of TimeSec. Its ID works as a Signal's.
type Spectra struct {
	ID         int    `json:"id,omitempty"`
	Name       string `json:"name"`
	TimeSec    *Array `json:"time_s,omitempty"`
	RatePerMin *Array `json:"rate_per_min,omitempty"`
	Power      *Array `json:"power,omitempty"`
	// Known is not sent. It is the spectrogram that ID stands for, once that has been looked up.
	Known *figure.Spectra `json:"-"`
}

// Marks are some moments.
type Marks struct {
	Name    string `json:"name"`
	TimeSec *Array `json:"time_s"`
}

// Table is columns of one length. Its ID works as a Signal's, but only towards the helper.
type Table struct {
	ID      int          `json:"id,omitempty"`
	Name    string       `json:"name"`
	Columns List[Column] `json:"columns,omitempty"`
}

// Column has Numbers or else Texts.
type Column struct {
	Name    string   `json:"name"`
	Numbers *Array   `json:"numbers,omitempty"`
	Texts   []string `json:"texts,omitempty"`
}

// Measure is one figure. Its Value is nil if it could not be had.
type Measure struct {
	Name  string   `json:"name"`
	Unit  string   `json:"unit,omitempty"`
	Value *float64 `json:"value"`
}

// arrays returns all arrays of the message.
func (m *Message) arrays() []*Array {
	var all []*Array
	add := func(arrays ...*Array) {
		for _, a := range arrays {
			if a != nil {
				all = append(all, a)
			}
		}
	}
	var (
		signals []Signal
		spectra []Spectra
		tables  []Table
	)
	if r := m.Result; r != nil {
		add(r.TimeSec, r.State, r.RatePerMin)
		for _, marks := range r.Marks {
			add(marks.TimeSec)
		}
		signals = append(signals, r.Signals...)
		spectra = append(spectra, r.Spectra...)
		tables = append(tables, r.Tables...)
	}
	if m.Input != nil {
		signals = append(signals, m.Input.Channels...)
		tables = append(tables, m.Input.Marks)
	}
	for _, s := range appendSet(signals, m.Signal) {
		add(s.Samples)
	}
	for _, s := range appendSet(spectra, m.Spectra) {
		add(s.TimeSec, s.RatePerMin, s.Power)
	}
	for _, t := range appendSet(tables, m.Table) {
		for _, column := range t.Columns {
			add(column.Numbers)
		}
	}
	return all
}

func appendSet[T any](items []T, item *T) []T {
	if item == nil {
		return items
	}
	return append(items, *item)
}
