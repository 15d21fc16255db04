#!/bin/sh
# Remakes the screenshots from the real window. Usage: remake.sh PROGRAM
set -eu
program=$(realpath "$1")
cd "$(dirname "$0")"
scratch=$(mktemp -d)
Xvfb -displayfd 3 -noreset -nolisten tcp -screen 0 1600x950x24 3>"$scratch/display" &
server=$!
trap 'kill $server; rm -rf "$scratch"' EXIT
until [ -s "$scratch/display" ]; do sleep 0.1; done
DISPLAY=:$(cat "$scratch/display")
export DISPLAY FYNE_SCALE=1

# shoot NAME APPEARANCE [XDOTOOL COMMANDS] takes the window with $title in its name, once $study is open if that is set.
title=simulated study= width=1600 height=950
shoot() {
	name=$1
	export XDG_CONFIG_HOME="$scratch/$name"
	settings="$XDG_CONFIG_HOME/fyne/io.github.roscope.roscope"
	mkdir -p "$settings"
	echo "{\"appearance\": \"$2\"}" >"$settings/preferences.json"
	shift 2
	"$program" ${study:+"$study"} &
	viewer=$!
	window=$(xdotool search --sync --onlyvisible --name "$title")
	xdotool windowmove "$window" 0 0 windowsize "$window" $width $height windowraise "$window" windowfocus "$window" \
		sleep 2 "$@" sleep 2
	import -window root -crop "${width}x$height+0+0" +repage -strip "$name.png"
	kill -KILL $viewer
	wait $viewer 2>/dev/null || true
}

shoot viewer dark mousemove 1000 940
shoot light light key a mousemove 1439 163 sleep 0.3 mousedown 1 sleep 0.3 mousemove 1480 163 sleep 0.3 mouseup 1 \
	mousemove 470 300 keydown shift sleep 0.3 mousedown 1 sleep 0.3 mousemove 545 300 sleep 0.3 mouseup 1 keyup shift mousemove 1000 940

# The groups' figure is the first page of a study's report.
mkdir "$scratch/pigs"
for seed in 1 2 3 4 5 6 7 8 9 10 11 12; do
	if [ "$seed" -le 6 ]; then group=control drug=0; else group=vasopressor drug=15; fi
	"$program" simulate --seed "$seed" --group "$group" --set vasopressor_mmhg="$drug" --set baseline_s=120 --set hands_off_s=60 \
		--set cpr_s=$((360 + seed % 3 * 60)) --set rosc=false -o "$scratch/pigs/pig$seed.edf"
done
"$program" report "$scratch/pigs" -o "$scratch/study.pdf"
pdftoppm -png -singlefile -r 110 -x 55 -y 40 -W 800 -H 1070 "$scratch/study.pdf" groups

# The same animals in the study window, on its tab Over time, with the mouse on one of them.
title='^Study ' study=$scratch/pigs width=1280 height=640
shoot study light mousemove 172 18 click 1 sleep 20 mousemove 700 350 sleep 0.3 mousemove 705 355
