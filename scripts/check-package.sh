#!/usr/bin/env bash
# Installs Tubewell outside the checkout, from its tarball or with `git` from its repository, and runs the demo and the library there.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

if [ "${1:-tarball}" = git ]; then
  source="git+file://$checkout"
else
  source="./$(npm pack --silent "$checkout" | tail -1)"
fi
echo '{ "private": true, "type": "module" }' > package.json
npm install --silent --no-audit --no-fund "$source"
TUBEWELL_HOME="$folder/home" npx --no-install tubewell demo --days 2 > /dev/null
grep -q 'Simulated data' tubewell-demo.html
test -f node_modules/tubewell/dbt/macros/tubewell_increment.sql
(cd "$checkout" && npx --no-install tsx test/library/consumer.ts "$folder")
echo "The demo and the library run when installed from ${1:-tarball}."
