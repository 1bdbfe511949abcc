#!/bin/sh
# How release 35d9b1a wrote the files of this folder. They are never written anew; a later release
# gets a folder of its own. api.txt, commands.txt and required.txt are the lists that JavaApiTest and
# CommandsTest make of the release's classes.
#
#   sh make.sh LAUNCHER_OF_A_CHECKOUT LAUNCHER_OF_THE_ARCHIVE
set -eu
checkout=$1
archive=$2
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
export GRANTFREE_CACHE="$scratch/cache" PYTHONDONTWRITEBYTECODE=1

"$checkout" examples | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p' >examples.txt
"$archive" run --set clock=virtual --set slots=1 --set receiver.algorithm=omp \
  --set dashboard.enabled=off --out "$scratch/defaults"
cp "$scratch/defaults/scenario.conf" default-scenario.conf

"$archive" run small.conf --set slots=unlimited --set dashboard.enabled=on --set dashboard.port=0 \
  --out "$scratch/live" 2>"$scratch/live.log" &
live=$!
until address=$(sed -n 's/^Dashboard: //p' "$scratch/live.log") && [ -n "$address" ]; do sleep 1; done
until curl -sf "${address%/}/metrics" | grep -q '^grantfree_slots_total.* [1-9]'; do sleep 1; done
curl -sf "${address%/}/metrics" | sed -n '/^# TYPE grantfree_/p; /^grantfree_/s/ [^ ]*$//p' >metrics.txt
for change in '"budget_ms": 2.5' '"activity": 0.1' '"alarm_storm": true'; do
  curl -sf -d "{$change}" "${address%/}/control"
done
until [ "$(grep -sc '' "$scratch/live/changes.csv")" = 4 ]; do sleep 1; done
kill "$live"
wait "$live" || true
cp "$scratch/live/changes.csv" .

for scenario in data/*.conf; do
  "$archive" generate "$scenario" --count 6 --out "${scenario%.conf}.npz"
done
for data in plain delayed cell-free; do
  "$archive" generate "data/$data.conf" --count 6 --out "data/$data.mat"
done

# Trains a model for a data set's cell, and stores what it makes of that data set and of a run.
model() {
  name=$1 data=data/$2
  "$archive" train "$data.conf" --set "receiver={layers=4, $3}" --out "models/$name.json"
  # recover takes no gains for several access points.
  [ "$name" = cell-free ] ||
    "$archive" recover --matrix "$data.npz:A" --observations "$data.npz:Y" --gains "$data.npz:gains" \
      --model "models/$name.json" --set traffic.activity=0.125 --out "models/$name-x.npz"
  "$archive" run "$data.conf" --set clock=virtual --set slots=20 --set traffic.retries=0 \
    --set trainer.enabled=off --set dashboard.enabled=off --set "receiver.model=models/$name.json" \
    --out "$scratch/$name"
  nmse=$(sed -n 's/^  "nmse_db" : \(.*\),/\1/p' "$scratch/$name/summary.json")
  echo "$name,$2,$nmse" >>models/models.csv
}
shortlist="sketch=shortlist, period=2, sketch-size"
echo "model,data,nmse_db" >models/models.csv
model shortlist plain "threshold=residual, $shortlist=6, refit=off"
model shortlist-refit dft "threshold=fixed, $shortlist=6, refit=on"
model onsager long-pilots "threshold=posterior, period=1"
model onsager-shortlist long-pilots "threshold=posterior, $shortlist=24, refit=2"
model whitened many-antennas "threshold=posterior, period=1"
model whitened-shortlist path-loss "threshold=posterior, $shortlist=6"
model cell-free cell-free "threshold=posterior, period=1"
model delayed delayed "threshold=posterior, period=1"
for pair in shortlist:plain onsager:long-pilots whitened:many-antennas cell-free:cell-free; do
  name=${pair%:*} data=data/${pair#*:}
  "$archive" recover --matrix "$data.npz:A" --observations "$data.npz:Y" --model "models/$name.json" \
    --set traffic.activity=0.125 --set cell.signal-power=1 --set cell.noise-variance=0.5 \
    --out "models/$name-x-without-gains.npz"
done

for language in python octave; do
  "$archive" study "scripts/$language.conf" --out "$scratch/$language"
  cp "$scratch/$language/results.csv" "scripts/$language.csv"
done

for scenario in run-folders/*.conf; do
  "$archive" run "$scenario" --out "${scenario%.conf}"
done
(cd run-folders && "$archive" compare shortlist data-phase random-access >compared.txt)

"$archive" study studies/cell.conf --out studies/cell
for study in recovery capacity paper script; do
  "$checkout" study "studies/$study.conf" --out "studies/$study"
done
rm -rf run-folders/*/report.html studies/*/report.html studies/*/figures
# A study stores the absolute paths of its script and inputs. StudyFoldersTest puts them back.
sed -i "s|$PWD|@RELEASE@|g" studies/script/study.json studies/script/units/*.json
