package scene

import (
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

func paneIDs(panes []Shown) (ids []string) {
	for _, pane := range panes {
		ids = append(ids, pane.Setting.ID)
	}
	return ids
}

func TestLayoutFollowsTheRolesUntilItIsSet(t *testing.T) {
	c := cases.New(casetest.MadeSource("", casetest.Sine("A", "", 60, 20), casetest.Sine("B", "", 60, 20)))
	if got := paneIDs(new(Scene).Panes(c, nil, nil, false)); !slices.Equal(got, []string{"channel:1.1", "channel:1.2"}) {
		t.Errorf("without a PPG the panes are %v", got)
	}
	c.SetRole(1, method.PPG)
	panes := new(Scene).Panes(c, nil, nil, false)
	if len(panes) != 1 || panes[0].Title != "B" || c.Layout()[panes[0].Place].ID != "filtered" {
		t.Errorf("without a result the panes are %v", paneIDs(panes))
	}
	if got := paneIDs(new(Scene).Panes(c, nil, nil, true)); !slices.Contains(got, "clean") || slices.Contains(got, "abp") {
		t.Errorf("with an incomplete result the panes are %v", got)
	}
	c.SetLayout([]cases.Pane{{ID: "channel:9.9"}, {ID: "channel:1.1", Low: -2, High: 3}})
	c.Layout()[1].ID = "changed in a copy"
	panes = new(Scene).Panes(c, nil, nil, false)
	if len(panes) != 1 || panes[0].Low != -2 || panes[0].High != 3 || panes[0].Place != 1 {
		t.Errorf("the set panes are %v", paneIDs(panes))
	}
	c.ResetLayout()
	if len(c.Layout()) < 5 {
		t.Errorf("the layout is reset to %v", c.Layout())
	}
}

func TestSceneKeepsSpectraWhileTheSignalStays(t *testing.T) {
	var scene Scene
	c := cases.New(casetest.MadeSource("", casetest.Sine("A", "", 90, 30)))
	c.SetLayout([]cases.Pane{{ID: "channel:1.1", STFT: true}})
	spectra := scene.Panes(c, nil, nil, false)[0].Spectra
	density := make([]float64, spectra.Bins)
	spectra.NewWorker()(5, density)
	peak := float64(slices.Index(density, slices.Max(density))) * spectra.StepPerMin
	if peak != 90 || scene.Panes(c, nil, nil, false)[0].Spectra != spectra {
		t.Errorf("the peak is at %g /min, or the spectra are made again", peak)
	}
	c.SetScale(0, 2)
	if scene.Panes(c, nil, nil, false)[0].Spectra == spectra {
		t.Error("the spectra of the old signal are shown")
	}
}

func TestPinnedTruthAndDerived(t *testing.T) {
	var session method.Session
	c := casetest.Simulated(t, "automated", casetest.ShortProtocol)
	pinned := casetest.Must(c.Run(t.Context(), &session))
	c.SetValues(param.Values{"mu": 0.02})
	live := casetest.Must(c.Run(t.Context(), &session))
	c.ShowTruth = true
	behind := map[string][]string{}
	for _, pane := range new(Scene).Panes(c, live, pinned, false) {
		for _, layer := range pane.Layers {
			if layer.Behind {
				behind[pane.Setting.ID] = append(behind[pane.Setting.ID], layer.Name)
			}
		}
	}
	if !slices.Equal(behind["clean"], []string{"A", "true pulse"}) || behind["filtered"] != nil {
		t.Errorf("behind the panes lie %v", behind)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(Derived(t.Context(), c, live), func(ch signal.Channel) bool { return ch.Name == name })
	}
	if !has("Compression-free PPG") || !has("pulse rate") || has("ABP") || has("TTI") {
		t.Error("the derived signals lack one of the result's, or repeat a channel")
	}
	c.SetLayout(append(c.Layout(), cases.Pane{ID: "pulse-robust/clean"}, cases.Pane{ID: "pulse/clean"}))
	if !has("Compression-free PPG by pulse-robust") || has("Compression-free PPG by pulse") {
		t.Error("the derived signals lack that of a guest pane, or repeat one of the result's")
	}
	got := Differences(casetest.Detected("0022-3").Detection, casetest.Detected("012302").Detection)
	if !slices.Equal(got, []float64{1, 3, 5}) {
		t.Errorf("the differences are at %v", got)
	}
}
