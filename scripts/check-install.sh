#!/bin/sh
# Installs Notchwork into two clean environments outside the checkout, from a wheel and from the
# last commit by git+file://, and runs the main jobs in each. Takes a few minutes and the network.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH
export PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1

expect() { # text, file
  grep -q -- "$1" "$2" || { echo "FAILED: no '$1' in $2:" && head -c 3000 "$2" && exit 1; }
}

jobs_of() { # environment
  notchwork="$scratch/$1/bin/notchwork"
  mkdir "$scratch/$1-work" && cd "$scratch/$1-work"
  "$notchwork" examples . >/dev/null
  "$notchwork" run spindle-yoke.toml --set "groove_radius=7 mm" --all --out yoke --step >yoke.txt 2>log
  expect "groove_stress" yoke.txt
  expect "Converged" yoke/report.html
  ls yoke/yoke.png yoke/yoke.step >/dev/null
  "$notchwork" run u-groove.toml --no-fem --all >groove.txt
  expect "calibrated_kt_torsion" groove.txt
  "$notchwork" size u-groove.toml --vary "radius=1 mm..8 mm" --until "kt_tension<=2.2" >size.txt 2>log
  expect "is the smallest value" size.txt
  "$notchwork" app --no-browser >app.txt 2>&1 &
  sleep 10
  "$scratch/$1/bin/python" -c 'import sys, urllib.request as web; print(web.urlopen(sys.argv[1]).read())' \
    "$(grep -o 'http://127.0.0.1[^ ]*' app.txt | head -1)" >page.txt || true
  kill $!
  expect "<title>" page.txt
  "$notchwork" faces example-bracket >faces.txt
  expect "10 faces" faces.txt
  "$notchwork" verify nafems >verify.txt
  expect "2 pass" verify.txt
  echo "$1: the main jobs run"
}

# Empty files in place of system libraries fail to load, as missing ones do.
without() { # libraries
  mkdir -p "broken-$1"
  for library in "$@"; do : >"broken-$1/$library"; done
  LD_LIBRARY_PATH="$PWD/broken-$1" DISPLAY="" \
    "$notchwork" run u-groove.toml --all --out "out-$1" >without.txt 2>&1 || true
}

cd "$scratch"
"$python" -m venv wheel
wheel/bin/pip wheel --no-deps --wheel-dir dist "$checkout"
wheel/bin/pip install "$(ls dist/*.whl)[app]"
jobs_of wheel

if [ "$(uname)" = Linux ]; then
  without libGLU.so.1
  expect "apt-get install libglu1-mesa" without.txt
  expect "pilkey_kt_tension" without.txt
  without libOSMesa.so.8 libOSMesa.so.6 libOSMesa.so libEGL.so.1 libEGL.so
  expect "apt-get install libosmesa6" without.txt
  expect "Converged" out-libOSMesa.so.8/report.html
  echo "wheel: missing libraries get their remedy, and the numbers still come out"
fi

cd "$scratch"
rm -rf wheel
"$python" -m venv git
git/bin/pip install "git+file://$checkout"
git/bin/pip install "notchwork[app]" # the extra of what is now installed
jobs_of git
