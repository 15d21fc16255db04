package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/robust/internal/trial"
)

// printHospital prints the tables of one part of the hospital records.
func printHospital(ctx context.Context, data trial.Data, part trial.Part) error {
	arrests, err := data.Arrests(ctx, part)
	if err != nil {
		return err
	}
	donors, err := data.Donors(ctx, part)
	if err != nil {
		return err
	}
	host, err := data.ManualHost(ctx)
	if err != nil {
		return err
	}
	group := func(name string, donors []trial.Donor, build func(i int, d trial.Donor) trial.Case) trial.Group {
		g := trial.Group{}
		for i, d := range donors {
			g.Cases = append(g.Cases, build(i, d))
		}
		g.Name = fmt.Sprintf("%s (%d)", name, len(g.Cases))
		return g
	}
	unreferenced := host
	unreferenced.Reference = compression.Reference{}
	pulseless := append(singly(arrests),
		group("ECG added to CPR, no pulse", donors, func(_ int, d trial.Donor) trial.Case { return d.Into(host, 0) }),
		group("the same without the TTI", donors, func(_ int, d trial.Donor) trial.Case { return d.Into(unreferenced, 0) }),
		group("control: noise for a PPG", donors, func(i int, d trial.Donor) trial.Case {
			return d.WithPPG(trial.Noise(d.PPG, i))
		}),
		group("control: another patient's PPG", donors, func(i int, d trial.Donor) trial.Case {
			return d.WithPPG(donors[(i+1)%len(donors)].PPG)
		}))
	// The donors with RESP have no ABP, and so no true rate.
	rated := slices.DeleteFunc(slices.Clone(donors), func(d trial.Donor) bool { return d.RatePerMin.Samples == nil })
	working := slices.DeleteFunc(slices.Clone(rated), func(d trial.Donor) bool { return d.SensorFails })
	irregular := slices.DeleteFunc(slices.Clone(rated), func(d trial.Donor) bool { return !d.Irregular })
	var beating []trial.Group
	for _, kind := range []struct {
		name  string
		build func(int, trial.Donor) trial.Case
	}{
		{"mixture at 0.7", func(_ int, d trial.Donor) trial.Case { return d.Into(host, 0.7) }},
		{"mixture at 0.25", func(_ int, d trial.Donor) trial.Case { return d.Into(host, 0.25) }},
		{"no compressions", func(_ int, d trial.Donor) trial.Case { return d.Case }},
	} {
		beating = append(beating, group(kind.name+", all", rated, kind.build),
			group(kind.name+", sensor working", working, kind.build), group(kind.name+", irregular", irregular, kind.build))
	}
	beating = append(beating, group("mixture at 0.7 without the TTI, all", rated, func(_ int, d trial.Donor) trial.Case {
		return d.Into(unreferenced, 0.7)
	}))
	detectors := []column{published, {"no ECG, 30 s", trial.Robust(30).WithoutECG()}, robust30, robust3}
	return printTables(ctx, detectors,
		table{"Pulseless: seconds without a detection / with no state", pulseless,
			[]figure{trial.Score.Undetected, trial.Score.Stateless}},
		table{"With a pulse: seconds with the right rate / with no state", beating,
			[]figure{trial.Score.SecondsRight, trial.Score.Stateless}})
}
