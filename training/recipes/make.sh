#!/usr/bin/env bash
# Makes a bundled model from the material alone, as WORK/models/MODEL. Run it again to resume.
# Models that share a WORK folder share their scenes.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
bundled=$root/models/src/main/resources/dev/neume/models/bundled
if [ $# != 3 ] || ! compgen -G "$bundled/$1/model.onnx" > /dev/null; then
  echo "usage: make.sh MODEL MATERIAL WORK, where MODEL is a bundled network, such as notes" >&2
  exit 2
fi
model=$1 material=$2 work=$3
bank=$work/bank out=$work/models

# features FEATURE AUDIO [OUT [FLAG...]]
features() {
  local mark=${3:-$2}/$1.done
  [ -e "$mark" ] || "${NEUME:-$root/neume}" features --features "$1" --out "${3:-$2}" "${@:4}" "$2" > /dev/null
  touch "$mark"
}

# scenes FOLDER FEATURE FLAG...
scenes() {
  neume-training synthesise --bank "$bank" --out "$work/$1" "${@:3}"
  features "$2" "$work/$1" "$work/$1" --tuning 0
}

# The long run, as WORK/trunk. The Transformers read it, and notes finishes it.
trunk() {
  [ ! -e "$work/trunk/manifest.json" ] || return 0
  scenes scenes pitch-spectra --hours 12
  neume-training song synthesise --bank "$bank" --out "$work/songs" --hours 1.3 --seed 2 --kinds singer
  neume-training song synthesise --bank "$bank" --out "$work/songs" --hours 1.9 --seed 3 --kinds sung,played,chamber,drums
  features pitch-spectra "$work/songs" "$work/songs" --tuning 0
  neume-training train notes "$work/scenes" "$work/songs" --run "$work/notes-run" --steps 22000 --until 3000
  # Onsets need more drums and bows than notes do.
  neume-training synthesise --bank "$bank" --out "$work/attacks" --hours 1 --seed 2 --kinds drums
  scenes attacks pitch-spectra --hours 1.2 --seed 3 --kinds band,song,strings
  local train=(train notes "$work/scenes" "$work/songs" "$work/attacks" --run "$work/notes-run" --steps 22000)
  if [ ! -e "$work/midway/manifest.json" ]; then
    neume-training "${train[@]}" --until 12000
    neume-training export "$work/notes-run" --like "$bundled/notes" --out "$work/midway"
  fi
  neume-training "${train[@]}"
  # The end of a run suits the synthesiser too well. Its mean with the middle hears real players better than either.
  neume-training export "$work/notes-run" --like "$bundled/notes" --out "$work/trunk" --mix "$work/midway" --share 0.5
}

pianos() {
  scenes piano pitch-spectra --hours 3 --kinds piano --seed 71
}

# neural is the same network under a detector's manifest.
make_notes() {
  trunk
  pianos
  neume-training synthesise --bank "$bank" --out "$work/rare" --hours 1.5 --seed 5 --kinds sine-bass
  scenes rare pitch-spectra --hours 2.5 --seed 4 --kinds sine-bass,lowest-keys,clipped
  neume-training fine-tune notes "$work"/{scenes,songs,attacks,piano,rare} --from "$work/trunk" \
    --run "$work/finish-run" --steps 1600 --seed 2
  neume-training export "$work/finish-run" --like "$bundled/$model" --out "$out/$model" --mix "$work/trunk" --share 0.15 \
    --int8 "$work/scenes" "$work/songs"
}

make_detector() {
  scenes onset-scenes mel-stack --hours 4
  neume-training train "$model" "$work/onset-scenes" --run "$work/$model-run" --steps 2000
  neume-training export "$work/$model-run" --like "$bundled/$model" --out "$out/$model"
}

make_song() {
  neume-training song synthesise --bank "$bank" --out "$work/song-scenes" --hours 20
  features pitch-spectra "$work/song-scenes" "$work/song-scenes" --tuning 0
  neume-training song train "$work/song-scenes" --run "$work/song-run" --steps 7000
  neume-training song export "$work/song-run" --like "$bundled/song" --out "$out/song" --int8 "$work/song-scenes"
}

# expression STEPS FOLDER...
expression() {
  neume-training expression train "$model" "${@:2}" --steps "$1" --run "$work/$model-run" \
    --like "$bundled/$model" --out "$out/$model"
}

make_accents() {
  local scores=$material/OpenScore+Lieder set
  scenes scenes pitch-spectra --hours 12
  neume-training expression snippets "$scores" --bank "$bank" --out "$work/marked" --snippets 1300
  neume-training expression snippets "$scores" --bank "$bank" --out "$work/even" --snippets 500 --seed 3 --plain
  for set in marked even; do features pitch-spectra "$work/$set/audio" "$work/$set/features"; done
  expression 5000 "$work/marked" "$work/even" "$work/scenes"
}

make_ornaments() {
  neume-training expression tunes --bank "$bank" --out "$work/tunes" --hours 3
  features onset-spectra "$work/tunes"
  expression 2500 "$work/tunes"
}

make_styles() {
  neume-training expression bass-lines --bank "$bank" --out "$work/styled-lines" --hours 1.5
  features onset-spectra "$work/styled-lines"
  expression 900 "$work/styled-lines"
}

# transformer KIND STEPS
transformer() {
  trunk
  neume-training sequence train "$1" "$work/$1" --run "$work/$model-run" --notes-model "$work/trunk" --steps "$2"
  neume-training sequence export "$work/$model-run" --like "$bundled/$model" --out "$out/$model"
}

make_bass_transformer() {
  local set
  for set in A:50 B:80 C:250 full:1100; do
    neume-training sequence bass-lines --bank "$bank" --out "$work/bass" --vocabulary "${set%:*}" --count "${set#*:}"
  done
  features pitch-spectra "$work/bass"
  transformer bass 3000
}

make_piano_transformer() {
  pianos
  transformer piano 3600
}

# notation COMMAND...: those that run the score service's own code
notation() {
  neume-training notation "$@" --work "$work/notation" --material "$material" --class-path "${NEUME_JARS:-$root/app/target/neume/lib}/*"
}

# rhythm_round SEED ATTACK_STEPS BAR_STEPS: each round trains on, with fresh performances.
rhythm_round() {
  local mark=$work/notation/round-$1
  [ ! -e "$mark.done" ] || return 0
  [ -e "$mark.performed" ] || notation examples rhythm --seed "$1"
  touch "$mark.performed"
  neume-training notation train attacks --work "$work/notation" --seed "$1" --steps "$2"
  neume-training notation train bars --work "$work/notation" --seed "$1" --steps "$3"
  touch "$mark.done"
}

make_rhythm() {
  rhythm_round 1 12000 10000
  rhythm_round 2 22000 20000
  notation export-rhythm --out "$out/rhythm"
}

make_hands() {
  [ -e "$work/notation/held-out/lengths.npz" ] || notation examples hands
  neume-training notation train hands --work "$work/notation"
  neume-training notation train lengths --work "$work/notation"
  neume-training notation export-hands --work "$work/notation" --out "$out/hands"
}

case $model in
  rhythm | hands) ;;
  *) neume-training prepare "$material" --bank "$bank" ;;
esac
case $model in
  neural) make_notes ;;
  cnn | rnn) make_detector ;;
  *) "make_${model//-/_}" ;;
esac
