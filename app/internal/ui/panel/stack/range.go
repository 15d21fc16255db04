package stack

import (
	"errors"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/part/painting"
)

// colourLimitDB bounds both ends of a spectrogram's colour bar.
const colourLimitDB = 300

// askRange asks for a pane's vertical range and, for a spectrogram, that of its
// colours. It proposes the present ones, and does nothing if the pane is gone.
func (s *stack) askRange(wanted scene.Shown) {
	i := slices.IndexFunc(s.workspace.Outcome().Panes, func(p scene.Shown) bool {
		return p.Place == wanted.Place && p.Setting.ID == wanted.Setting.ID
	})
	if i < 0 {
		return
	}
	pane := s.shown(i)
	isSpectrogram := pane.Spectra != nil
	factor, unit := 1.0, figure.Unit(pane.Unit)
	if isSpectrogram && pane.Setting.Hz {
		factor, unit = painting.HzPerPerMin, "Hz"
	}
	if unit != "" {
		unit = " (" + unit + ")"
	}

	form := numberForm{window: s.host.Window, Form: kit.NewForm()}
	low, high := s.widget.Range(i)
	low, high = low*factor, high*factor
	form.addNumber("From"+unit, &low)
	form.addNumber("To"+unit, &high)
	floorDB, ceilingDB := pane.Setting.FloorDB, pane.Setting.CeilingDB
	if isSpectrogram {
		form.addNumber("Darkest (dB)", &floorDB)
		form.addNumber("Brightest (dB)", &ceilingDB)
	}

	check := func() error {
		if err := form.read(); err != nil {
			return err
		}
		coloursFit := floorDB < ceilingDB && floorDB >= -colourLimitDB && ceilingDB <= colourLimitDB
		if !(low < high) || isSpectrogram && !coloursFit {
			return errors.New("each range must rise, and the colours must lie within ±300 dB")
		}
		return nil
	}
	apply := func() {
		s.workspace.EditPane(pane, "Scale pane", func(p *cases.Pane) {
			p.Low, p.High = low/factor, high/factor
			if isSpectrogram {
				p.FloorDB, p.CeilingDB = floorDB, ceilingDB
			}
		})
	}
	accept := kit.Button{Label: "Apply", Check: check, Do: apply}
	s.host.Ask("Range of "+pane.Title, 340, 0, form.Container, kit.Cancel, accept).Focus(form.fields[0])
}

// A numberForm has a field for each of some variables.
type numberForm struct {
	kit.Form
	window    *kit.Window
	fields    []*kit.Field
	variables []*float64
}

func (f *numberForm) addNumber(label string, variable *float64) {
	field := f.window.NewField(kit.Plain(*variable, 5))
	f.fields = append(f.fields, field)
	f.variables = append(f.variables, variable)
	f.AddRow(label, field)
}

// read sets the variables, and stops at the first field that holds no number.
func (f *numberForm) read() (err error) {
	for i := 0; i < len(f.fields) && err == nil; i++ {
		*f.variables[i], err = param.ParseNumber(f.fields[i].Text)
	}
	return err
}
