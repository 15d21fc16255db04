package fileset

import (
	"archive/zip"
	"bytes"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/safefile"
)

// tableHeads are the columns with which the tables that roscope writes begin, by command or method.
// Each is long enough to be no recording's. A list of compressions is not among them: a manikin's is a case.
var tableHeads = []string{
	// summarize
	"case,group,from_s,to_s", "group,from_s,to_s",
	// score, compare and failures
	"case,origin,specificity", "case,origin,kind,from_s,to_s",
	// the pulse detectors, and those that share their waveforms
	"time_s,state,pulse_rate_per_min", "time_s,filtered,artifact,clean", "time_s,interval_s,amplitude,qrs_delay_s",
	"time_s,duration_s,state,finding", "time_s,a1,b1,a2,b2,a3,b3",
	// ecg-artifact and ecg-quality
	"time_s,compression_share,removed_db", "time_s,count,rate_per_min,kurtosis",
	// motion
	"time_s,pulse_rate_per_min,step_rate_per_min,quality", "time_s,ibi_s,spo2,ratio,rri_s",
	// smi
	"time_s,displacement_um,filtered,artifact,clean",
	// cpr-quality
	"start_s,end_s,count,rate_per_min", "start_s,end_s,counted_s", "time_s,pre_shock_pause_s", "start_s,end_s,duration_s,reason",
	// depth
	"time_s,depth_mm,rate_per_min,reference_depth_mm", "time_s,acceleration,velocity,displacement,plain_integral",
	// hemodynamics
	"time_s,kind,systolic_mmhg", "start_s,end_s,duration_s,lowest_mmhg",
	// ventilation
	"time_s,rate_per_min,etco2_mmhg,source", "start_s,end_s,kind,highest_rate_per_min", "start_s,end_s,source",
	// the kept measurements
	"label,from_s,to_s,duration_s,signal",
}

// sweepColumns follow the parameters with which a sweep's table begins.
const sweepColumns = ",specificity,specificity_correct,specificity_total,"

// jsonHead matches how the JSON of summarize, score, failures, compare, analyze and sweep begins.
var jsonHead = regexp.MustCompile(`^\{\n  "(intervals_by":|stretches": \[|setting": .*\n  "setting_against":|` +
	`cases": \[\n    \{\n      "(case|name)":|method": .*\n  "(origin|criterion)":)`)

// isOwnTable reports whether a line of headings is that of a table which roscope wrote, also after a
// spreadsheet has saved it with its own separator and quotes.
func isOwnTable(line string) bool {
	columns := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;\t\r\"", r) })
	columns = slices.DeleteFunc(columns, func(name string) bool { // those of --clock and --zero
		return strings.HasSuffix(name, "_clock") || strings.HasSuffix(name, "_from_zero_s")
	})
	line = strings.Join(columns, ",") + ","
	return strings.Contains(line, sweepColumns) ||
		slices.ContainsFunc(tableHeads, func(head string) bool { return strings.HasPrefix(line, head+",") })
}

// IsOutput reports whether a file is a table of results that roscope wrote, so that one which is kept
// beside a study's cases is not taken for another case. It reads only the file's head or properties.
func IsOutput(path string) bool {
	const mostBytes = 4096
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv", ".tsv", ".json", ".txt":
		text := strings.TrimPrefix(string(safefile.Head(path, mostBytes)), "\uFEFF")
		line, _, _ := strings.Cut(text, "\n")
		return jsonHead.MatchString(text) || isOwnTable(line)
	case ".xlsx":
		book, err := zip.OpenReader(path)
		if err != nil {
			return false
		}
		defer book.Close()
		part, err := book.Open("docProps/core.xml")
		if err != nil {
			return false
		}
		defer part.Close()
		properties, _ := io.ReadAll(io.LimitReader(part, mostBytes)) // what could not be read matches nothing
		return bytes.Contains(properties, []byte("creator>roscope<"))
	}
	return false
}
