package table

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestCountersAndClocks(t *testing.T) {
	const header = "Red,IR\n"
	at := func(rateAndStart string) string { return pair("Red []", "IR []", rateAndStart) }
	whole := func(stamp func(i int) int) string {
		return stamped(",%d,%d", func(i int) string { return fmt.Sprint(stamp(i)) })
	}
	burst := func(i int) string { return fmt.Sprintf("12:00:%06.3f", float64(i/25)*0.0985) }
	checkReadings(t, map[string]reading{
		"a byte that counts": {"index," + header + whole(func(i int) int { return i % 256 }), 100, at("100 Hz 0 s")},
		"by twos":            {"Sample Index," + header + whole(func(i int) int { return 2 * i % 256 }), 125, at("125 Hz 0 s")},
		"a counter is reset": {"n," + header + whole(func(i int) int { return i % 170 % 120 }), 100, at("100 Hz 0 s")},
		"16 bits of ms":      {"millis," + header + whole(func(i int) int { return (65000 + 10*i) % 65536 }), 0, at("100 Hz 65 s")},
		"a signed clock": {"micros," + header + whole(func(i int) int { return int(int32(2147e6 + 4000*i)) }), 0,
			at("250 Hz 2147 s")},
		"the last rows wrap": {"micros," + header + whole(func(i int) int { return int(uint32(4293780e3 + 4000*i)) }), 0,
			at("250 Hz 4293.78 s")},
		"micros, not 2014":    {"time," + header + whole(func(i int) int { return 1400e6 + 4000*i }), 0, at("250 Hz 1400 s")},
		"ticks of 32768 Hz":   {"timestamp," + header + whole(func(i int) int { return 5e5 + 640*i }), 51.2, at("51.2 Hz 0 s")},
		"ms that jitter":      {"time," + header + whole(func(i int) int { return 10*i + i*i%3*2 }), 0, at("100 Hz 0 s")},
		"ms of packets":       {"time," + header + whole(func(i int) int { return i / 20 * 200 }), 0, at("100 Hz 0 s")},
		"a stated unit holds": {"time_ms," + header + whole(func(i int) int { return 10 * i }), 250, at("100 Hz 0 s")},
		"a sensor's own zero": {"time [ns]," + header + whole(func(i int) int { return 599616e12 + i*1e7 }), 0, at("100 Hz 0 s")},
		"fractions of a day":  {"Time," + header + stamped(",%d,%d", scaled("%.15g", 0, 0.004/86400)), 0, at("250 Hz 0 s")},
		"MATLAB's days": {"Time," + header + stamped(",%d,%d", scaled("%.11f", 739325.5, 0.01/86400)), 0,
			at("100 Hz 0 s") + "; 2024-03-14 12:00:00"},
		"seconds in parts": {"sec,usec," + header +
			stamped(",%d,%d", func(i int) string { return fmt.Sprint(5+i/100, ",", i%100*1e4) }), 0,
			at("100 Hz 5 s")},
		"the finer part first": {"usec,sec," + header +
			stamped(",%d,%d", func(i int) string { return fmt.Sprint(i%100*1e4, ",", 5+i/100) }), 0,
			at("100 Hz 5 s")},
		"no first stamp": {"time_s," + header + stamped(",%d,%d", scaled("%.2f", 0, 0.01))[len("0.00"):], 0, at("100 Hz 0 s")},
		"a clock in parts": {"Hour,Minute,Second,Millisecond," + header +
			stamped(",%d,%d", func(i int) string { return fmt.Sprint("0,2,", i/100, ",", i%100*10) }), 0, at("100 Hz 120 s")},
		"the time comes last": {lines(300,
			func(i int) string { return fmt.Sprint(red(i), ",", infrared(i), ",", 1710417600000+10*i) }), 0,
			pair("Column 1 []", "Column 2 []", "100 Hz 0 s") + "; 2024-03-14 12:00:00"},
		"the header beats bursts": {"Sample rate: 250\nTime," + header + stamped(",%d,%d", burst), 0,
			at("250 Hz 0 s") + "; 1970-01-01 12:00:00"},
		"the user refines bursts": {"Time," + header + stamped(",%d,%d", burst), 256, at("256 Hz 0 s") + "; 1970-01-01 12:00:00"},
		"every second row was kept": {"Sample rate: 200\nTime [ms]," + header + whole(func(i int) int { return 10 * i }), 0,
			at("100 Hz 0 s")},
		"a heart rate that rises": {"HR,IR\n" + stamped(",%[2]d", scaled("%.1f", 60, 0.1)), 1,
			"HR [] 1 Hz 0 s 300-0 [60 60.1]; IR [] 1 Hz 0 s 300-0 [12000 12053]"},
		"a column states the rate": {"fs," + header + whole(func(int) int { return 125 }), 0, at("125 Hz 0 s")},
		"units without quotes": {"Time, s,Red,IR, mV\n" + stamped(",%d,%d", scaled("%.2f", 0, 0.01)), 0,
			pair("Red []", "IR [mV]", "100 Hz 0 s")},
	})
}

// A packet that is lost makes no longer a pause than one that is late; only the counter shows it.
func TestCounterShowsLossBetweenBursts(t *testing.T) {
	text := "%Sample Rate = 250 Hz\n" + lines(2500, func(i int) string {
		if i == 1000 || i == 1001 {
			return ""
		}
		return fmt.Sprintf("%d, %d, 12:00:%06.3f", i%256, red(i), float64(i/120)*0.48+float64(i/120%3)*0.01)
	})
	r, err := read(t, text, 0)
	if err != nil {
		t.Fatal(err)
	}
	if c := r.Channels[0]; c.RateHz != 250 || c.Stats().Missing != 2 || !math.IsNaN(c.Samples[1001]) ||
		c.Samples[2499] != float64(red(2499)) {
		t.Errorf("%s, %q", summary(r), r.Warnings)
	}
}

func TestHeaderLongerThanTheRowsIsNamed(t *testing.T) {
	r, err := read(t, "time,left, right,ECG\n0,1,2\n0.1,3,4\n", 0)
	if err != nil || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "names 4 columns, but the rows have 3") {
		t.Errorf("%v, %v", r, err)
	}
}

func TestListsOfCyclesAndTrends(t *testing.T) {
	uneven := func(stepSec float64) func(int) float64 {
		return func(i int) float64 { return stepSec * (float64(i) + 0.1*float64(i*i%3)) }
	}
	list := func(header string, time func(int) float64, rest string) string {
		return header + "\n" + lines(60, func(i int) string { return fmt.Sprintf("%.3f,%s", time(i), rest) })
	}
	every := func(sec float64) func(int) float64 { return func(i int) float64 { return sec * float64(i) } }
	checkReadings(t, map[string]reading{
		"cm, and more": {list("Time (s),Compression depth (cm),Release velocity", uneven(0.55), "5.2,400"), 0,
			"60 events [0 52 0]; compression"},
		"no unit":    {list("time,depth,rate", uneven(550), "2.0,109"), 250, "60 events [0 50.8 109]; compression"},
		"a machine":  {list("time,Depth [mm],Compression rate", every(0.5), "53,120"), 0, "60 events [0 53 120]; compression"},
		"breaths":    {list("time_s,rate_per_min,etco2_mmhg", uneven(6), "10,35"), 0, "60 events [0 0 10]; breath (etco2_mmhg 35)"},
		"ventilator": {list("Time,Breath,Vt [mL]", uneven(4), "1,450"), 0, "60 events [0 0 0]; breath (Breath 1, Vt 450 mL)"},
		"trend of CPR": {list("Time [s],Depth [mm],Rate [/min]", every(1), "50,110"), 0,
			"Depth [mm] 1 Hz 0 s 60-0 [50 50]; Rate [/min] 1 Hz 0 s 60-0 [110 110]"},
		"trend of breathing": {list("Time [s],EtCO2,RR", every(5), "35,12"), 0,
			"EtCO2 [] 0.2 Hz 0 s 60-0 [35 35]; RR [] 0.2 Hz 0 s 60-0 [12 12]"},
	})
}

func TestHeadersOfDevices(t *testing.T) {
	at := func(rateAndStart string) string { return pair("Red []", "IR []", rateAndStart) }
	clock := func(format string) string { return "Time,Red,IR\n" + stamped(",%d,%d", scaled(format, 0, 0.01)) }
	const noon = "; 2024-03-14 12:00:00"
	checkReadings(t, map[string]reading{
		"groups over axes": {"Time (s);Acceleration (g);;\n;W;X;\n" + stamped(";%d;%d", scaled("%.2f", 0, 0.01)), 0,
			pair("Acceleration W [g]", "Acceleration X [g]", "100 Hz 0 s")},
		"names over three rows": {"Row,Time,Red,Infrared\n,Seconds,light,light\n,,,mV\n,,,(1=low)\n" + rows("%d,%[1]d,%d,%d"), 0,
			pair("Red light []", "Infrared light [mV]", "1 Hz 0 s")},
		"a unit beats a count": {"Epoch#,Elapsed [s],Red,IR\n" +
			stamped(",%d,%d", func(i int) string { return fmt.Sprint(i, ",", 2*i) }), 0,
			at("0.5 Hz 0 s")},
		"numbers as names": {"Devices,,,\n2000,,,\nFrame,Sub Frame,1,2\n,,V,V\n" +
			stamped(",%d,%d", func(i int) string { return fmt.Sprint(1+i/20, ",", i%20) }), 0, pair("1 [V]", "2 [V]", "2000 Hz 0 s")},
		"a format string": {`# Format: "%int(ChipTimeUS),%float(Red),%float(IR)"` + "\n" +
			stamped(",%d,%d", scaled("%.0f", 0, 500)), 0, at("2000 Hz 0 s")},
		"a mark for each breath": {"BS, S:1,\n" + strings.Replace(rows("%[2]d, %[3]d"), "12015\n", "12015\nBE\nBS, S:2,\n", 1), 50,
			pair("Column 1 []", "Column 2 []", "50 Hz 0 s")},
		"an epoch": {"Epoch Period (hh:mm:ss) 00:00:10,\nRed,IR\n" + rows("%[2]d,%[3]d"), 0, at("0.1 Hz 0 s")},
		"Vicon": {"Devices,,,\n2000,,,\n,,Plate,\nFrame,Sub Frame,Red,IR\n,,V,V\n" +
			stamped(",%d,%d", func(i int) string { return fmt.Sprint(1+i/20, ",", i%20) }), 0,
			pair("Red [V]", "IR [V]", "2000 Hz 0 s")},
		"packets are no time": {"Packet number,Red,IR\n" + stamped(",%d,%d", scaled("%.0f", 114, 97.5)), 0,
			"!states no sampling rate"},
		"a first packet with one stamp": {"time_s,EmotiBitTimestamp,Red,IR\n" +
			stamped(",%d,%d", func(i int) string { return fmt.Sprintf("%.2f,%d", float64(max(i, 2)+98)/100, 7*i) }), 0,
			at("100 Hz 0.98 s")},
		"a watch's ECG": {"Name,\nRecorded Date,2024-03-14 12:00:00 +0100\nSample Rate,512 hertz\n\nLead,Lead I\nUnit,µV\n\n" +
			rows("%[2]d.5"), 0,
			"Lead I [µV] 512 Hz 0 s 300-0 [9000.5 9037.5]"},
		"with decimal commas": {"Name,\nMessrate,x\nSample Rate,\"511,5 Hertz\"\n\nAbleitung,I\nEinheit,µV\n\n" +
			rows("%[2]d,025"), 0,
			"I [µV] 511.5 Hz 0 s 300-0 [9000.025 9037.025]"},
		"dashes in the time":   {clock("2024-03-14-12-00-%09.6f"), 0, at("100 Hz 0 s") + noon},
		"points in the time":   {clock("2024-03-14_12.00.%06.3f"), 0, at("100 Hz 0 s") + noon},
		"a duration of pandas": {clock("0 days 00:00:%09.6f"), 0, at("100 Hz 0 s")},
	})
}
