// Accuracy prints the tables of docs/accuracy.md. It is no part of the product.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/robust/internal/trial"
)

// A figure is one percentage of a score.
type figure = func(trial.Score) float64

func main() {
	data := flag.String("data", "../shared/data", "the folder of the real recordings")
	cases := flag.Int("cases", 40, "simulated cases in each row")
	flag.Parse()
	if err := run(context.Background(), trial.Data(*data), *cases); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, data trial.Data, cases int) error {
	excerpts, err := data.Excerpts(ctx)
	if err != nil {
		return err
	}
	fibrillating, err := data.Fibrillating(ctx)
	if err != nil {
		return err
	}
	patients, err := data.Patients(ctx)
	if err != nil {
		return err
	}
	others, err := data.OtherPatients(ctx)
	if err != nil {
		return err
	}
	simulated, err := trial.Simulated(ctx, cases)
	if err != nil {
		return err
	}
	mixtures, pooled := trial.Mixtures(excerpts, patients), trial.Group{Name: "all of these"}
	for _, group := range mixtures {
		pooled.Cases = append(pooled.Cases, group.Cases...)
	}
	for _, table := range []struct {
		title   string
		groups  []trial.Group
		figures []figure
	}{
		{"Simulated: specificity / sensitivity / detected rates right", append(trial.ByCompressions(simulated), simulated...), []figure{trial.Score.Specificity, trial.Score.Sensitivity, trial.Score.RatesRight}},
		{"Real and pulseless: seconds at state 0", singly(append(slices.Clone(excerpts), fibrillating)), []figure{trial.Score.Specificity}},
		{"Mixtures: seconds with the right rate / detected rates right", append(append(mixtures, pooled), trial.Mixtures(excerpts, others)...), []figure{trial.Score.SecondsRight, trial.Score.RatesRight}},
		{"Bedside records: pulseless seconds at state 0 / beating seconds with the right rate", singly(append(patients, others...)), []figure{trial.Score.Specificity, trial.Score.SecondsRight}},
	} {
		fmt.Printf("\n%s, in %%\n\n| data | `pulse` | `pulse-robust`, 30 s | `pulse-robust`, 3 s |\n|---|---|---|---|\n", table.title)
		for _, group := range table.groups {
			if err := printRow(ctx, group, table.figures); err != nil {
				return err
			}
		}
	}
	return nil
}

func singly(cases []trial.Case) []trial.Group {
	var groups []trial.Group
	for _, c := range cases {
		groups = append(groups, trial.Group{Name: c.Name, Cases: []trial.Case{c}})
	}
	return groups
}

func printRow(ctx context.Context, group trial.Group, figures []figure) error {
	cells := []string{group.Name}
	for _, detector := range []trial.Detector{trial.Published, trial.Robust(30), trial.Robust(3)} {
		score, err := detector.Score(ctx, group.Cases...)
		if err != nil {
			return fmt.Errorf("%s: %w", group.Name, err)
		}
		var texts []string
		for _, of := range figures {
			text := "–"
			if value := of(score); !math.IsNaN(value) {
				text = fmt.Sprintf("%.1f", value)
			}
			texts = append(texts, text)
		}
		cells = append(cells, strings.Join(texts, " / "))
	}
	fmt.Printf("| %s |\n", strings.Join(cells, " | "))
	return nil
}
