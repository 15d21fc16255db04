package simulate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/ui/panel/simulate"
	"github.com/roscope/roscope/app/internal/ui/panel/toolbar"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/testdata/shared"
)

func TestASliderSetsTheTrueRate(t *testing.T) {
	u := paneltest.New(t, simulate.Add)
	u.Workspace.Open(workspace.Loaded{Case: casetest.Simulated(t, "automated", param.Values{
		"baseline_s": 0, "hands_off_s": 0, "cpr_s": 20, "cycle_s": 90, "post_rosc_s": 0,
		"rosc_delay_s": 10, "early_pulse_slowing": 0, "pulse_irregularity": 0,
	})})
	u.Timeline.SetCursor(100)
	u.Slider("Pulse rate").OnChanged(120)
	if text := u.Field("Pulse rate").Text; text != "120" {
		t.Errorf("while the case is being simulated the field says %s", text)
	}
	u.Settle()
	truth, _ := u.Workspace.Case().TrueLayer(cases.RatePaneID)
	trueRate := fmt.Sprintf("%.0f /min", truth.Signal.At(100))
	u.ExpectText(trueRate + " at the cursor")
	if strings.Count(u.Text(), trueRate) < 2 {
		t.Errorf("the slider does not say %s too:\n%s", trueRate, u.Text())
	}
}

func TestAnAddedPulseIsShownAsAMixture(t *testing.T) {
	u := paneltest.New(t, simulate.Add, toolbar.Add)
	u.Start(shared.Path(t, "data/animal-vf/excerpt.csv"))
	u.Timeline.SetCursor(30)
	u.Click("Add a pulse")
	u.Enter("Pulse rate", "132")
	u.ExpectText("132 /min at the cursor")
	var layers []string
	for _, pane := range u.Workspace.Outcome().Panes {
		for _, layer := range pane.Layers {
			layers = append(layers, layer.Name)
		}
	}
	if !strings.Contains(strings.Join(layers, ","), "added pulse") || !strings.Contains(u.Native.Title(), "(mixture)") {
		t.Errorf("the layers are %q, and the title is %q", layers, u.Native.Title())
	}
	u.Click("Add a pulse")
	if strings.Contains(u.Native.Title(), "mixture") {
		t.Errorf("without the pulse the title is %q", u.Native.Title())
	}
}
