package wfdb

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// An annotation file is a series of 16-bit words, each a code in the top six
// bits and a number in the rest. For an annotation, that is the time since the last.
const (
	codeNote     = 22
	codeLast     = 49
	codeSkip     = 59 // a 32-bit step in time follows
	codeText     = 63 // so many bytes of text follow; 60 to 62 set fields that events lack
	mnemonics    = ` NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r`
	numberBits   = 10
	otherFormats = ".hea .dat .mat .edf .bdf .xlsx .xls .pdf .png .jpg .zip .gz .bz2 .tar .tgz .tdms .vital .vit .acq " +
		".csv .tsv .txt .json .xml .lvm .svg .toml .roscope .xws .npy .npz .pkl .h5 .wav"
)

type annotation struct {
	tick, code int
	text       string
}

// mayAnnotate rules out the files beside a record that are plainly something else.
func mayAnnotate(name string) bool {
	return !slices.Contains(strings.Fields(otherFormats), strings.ToLower(path.Ext(name)))
}

func isAnnotationFile(name string, data []byte) bool {
	if !mayAnnotate(name) {
		return false
	}
	_, ended, err := parseAnnotations(data)
	return ended && err == nil
}

// readAnnotations reads every file named record.annotator.
func (r *reader) readAnnotations(record string, h *header) (events []signal.Event, err error) {
	if r.file.Dir == nil {
		return nil, nil
	}
	entries, err := fs.ReadDir(r.file.Dir, ".")
	if err != nil {
		r.warnings.Add("the folder cannot be searched for annotation files: %v", err)
	}
	for _, entry := range entries {
		name := entry.Name()
		if stem(name) != record || name == record || entry.IsDir() || !mayAnnotate(name) ||
			slices.ContainsFunc(h.signals, func(s signalSpec) bool { return s.file == name }) {
			continue
		}
		annotations, err := r.readAnnotationFile(name)
		if err := source.CheckEvents(len(events) + len(annotations)); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if err != nil {
			r.warnings.Add("%s is left out, as it is no WFDB annotation file: %v", name, err)
		}
		events = append(events, toEvents(annotations, h.frameRateHz, path.Ext(name)[1:])...)
	}
	return events, nil
}

func (r *reader) readAnnotationFile(name string) ([]annotation, error) {
	data, err := readFile(r.file, name)
	if err != nil || source.IsText(data) {
		return nil, err
	}
	annotations, ended, err := parseAnnotations(data)
	if err == nil && !ended {
		r.warnings.Add("%s is cut off after %d annotations", name, len(annotations))
	}
	return annotations, err
}

// parseAnnotations stops at the first annotation past the limit.
func parseAnnotations(data []byte) (annotations []annotation, ended bool, err error) {
	tick := 0
	for at := 0; at+2 <= len(data) && len(annotations) <= source.MaxEvents; {
		word := int(little.Uint16(data[at:]))
		code, number := word>>numberBits, word&(1<<numberBits-1)
		at += 2
		switch rest := data[at:]; {
		case word == 0:
			if len(bytes.Trim(rest, "\x00\xff")) > 0 {
				return nil, false, fmt.Errorf("it goes on after the end mark at byte %d", at-2)
			}
			return annotations, true, nil
		case code <= codeLast:
			tick += number
			annotations = append(annotations, annotation{tick: tick, code: code})
		case code < codeSkip:
			return nil, false, fmt.Errorf("byte %d has the unknown code %d", at-2, code)
		case code == codeSkip:
			if at += 4; len(rest) >= 4 { // the high word comes first
				tick += int(int16(little.Uint16(rest)))<<16 | int(little.Uint16(rest[2:]))
			}
		case code == codeText:
			if at += number + number%2; len(annotations) > 0 {
				text, _, _ := bytes.Cut(rest[:min(number, len(rest))], []byte{0})
				annotations[len(annotations)-1].text = strings.TrimSpace(source.Text(text))
			}
		}
	}
	return annotations, false, nil
}

// toEvents labels each annotation with its mnemonic and its text. Notes at
// time 0 may be about the file instead: its time resolution, its own
// mnemonics, or the command line that made it.
func toEvents(annotations []annotation, tickHz float64, annotator string) (events []signal.Event) {
	names := map[int]string{}
	defining := false
	for _, a := range annotations {
		prologue := a.tick == 0 && a.code == codeNote
		switch words := strings.Fields(a.text); {
		case a.code == 0:
		case prologue && strings.HasPrefix(a.text, "## "):
			if rate, err := strconv.ParseFloat(strings.TrimPrefix(a.text, "## time resolution: "), 64); err == nil && rate > 1e-9 {
				tickHz = rate
			}
			defining = a.text == "## annotation type definitions"
		case prologue && defining && len(words) > 1:
			if code, err := strconv.Atoi(words[0]); err == nil {
				names[code] = words[1]
			}
		case prologue && slices.Contains(words, "-r"):
		default:
			events = append(events, signal.Event{TimeSec: float64(a.tick) / tickHz, Label: a.label(names), Rater: annotator})
		}
	}
	return events
}

func (a annotation) label(names map[int]string) string {
	if a.code == codeNote && a.text != "" {
		return a.text
	}
	name := names[a.code]
	if name == "" && a.code < len(mnemonics) {
		name = strings.TrimSpace(mnemonics[a.code : a.code+1])
	}
	return strings.TrimSpace(cmp.Or(name, fmt.Sprintf("[%d]", a.code)) + " " + a.text)
}
