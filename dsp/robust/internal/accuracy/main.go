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

// A table has a row for each group, and in each cell the figures.
type table struct {
	title   string
	groups  []trial.Group
	figures []figure
}

// A column is a detector under its heading.
type column struct {
	heading string
	detect  trial.Detector
}

var (
	published = column{"`pulse`", trial.Published}
	robust30  = column{"`pulse-robust`, 30 s", trial.Robust(30)}
	robust3   = column{"`pulse-robust`, 3 s", trial.Robust(3)}
)

func main() {
	data := flag.String("data", "../shared/data", "the folder of the real recordings")
	cases := flag.Int("cases", 40, "simulated cases in each row")
	part := flag.String("part", "aside", "the hospital records set aside (aside), those tuned on (tuning), or all else (other)")
	flag.Parse()
	var err error
	switch ctx := context.Background(); *part {
	case "aside":
		err = printHospital(ctx, trial.Data(*data), trial.SetAside)
	case "tuning":
		err = printHospital(ctx, trial.Data(*data), trial.Tuning)
	case "other":
		err = printOther(ctx, trial.Data(*data), *cases)
	default:
		err = fmt.Errorf("there is no part %q; there are aside, tuning and other", *part)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// printOther prints the tables of the simulations, and of the recordings that are scored without their ECG.
func printOther(ctx context.Context, data trial.Data, cases int) error {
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
	return printTables(ctx, []column{published, robust30, robust3}, table{
		"Simulated: specificity / sensitivity / detected rates right",
		append(trial.ByCompressions(simulated), simulated...),
		[]figure{trial.Score.Specificity, trial.Score.Sensitivity, trial.Score.RatesRight},
	}, table{
		"Real and pulseless: seconds without a detection / with no state",
		singly(append(slices.Clone(excerpts), fibrillating)),
		[]figure{trial.Score.Undetected, trial.Score.Stateless},
	}, table{
		"Mixtures: seconds with the right rate / detected rates right",
		append(append(mixtures, pooled), trial.Mixtures(excerpts, others)...),
		[]figure{trial.Score.SecondsRight, trial.Score.RatesRight},
	}, table{
		"Bedside records: pulseless seconds at state 0 / beating seconds with the right rate",
		singly(append(patients, others...)),
		[]figure{trial.Score.Specificity, trial.Score.SecondsRight},
	})
}

func printTables(ctx context.Context, columns []column, tables ...table) error {
	for _, t := range tables {
		fmt.Printf("\n%s, in %%\n\n| data |", t.title)
		for _, c := range columns {
			fmt.Printf(" %s |", c.heading)
		}
		fmt.Printf("\n|---|%s\n", strings.Repeat("---|", len(columns)))
		for _, group := range t.groups {
			if err := printRow(ctx, columns, group, t.figures); err != nil {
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

func printRow(ctx context.Context, columns []column, group trial.Group, figures []figure) error {
	cells := []string{group.Name}
	for _, c := range columns {
		score, err := c.detect.Score(ctx, group.Cases...)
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
