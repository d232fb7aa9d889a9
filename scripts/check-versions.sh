#!/usr/bin/env bash
# Runs the demo on Node 22 and 24, and on Postgres 15. micromamba fetches them from conda-forge into a folder that is then deleted.
set -euo pipefail
cd "$(dirname "$0")/.."
node scripts/ready.mjs
command=$PWD/dist/bin/tubewell.js
folder=$(mktemp -d)
chmod 755 "$folder"
cd "$folder"

# Postgres does not run as root.
as_server() { if [ "$(id -u)" = 0 ]; then setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups "$@"; else "$@"; fi; }
clean_up() {
  [ ! -f data/postmaster.pid ] || as_server postgres/bin/pg_ctl stop --silent -D data
  rm -rf "$folder"
}
trap clean_up EXIT

fetch() { micromamba create --yes --quiet --override-channels --channel conda-forge --prefix "$folder/$1" "$2" > /dev/null; }

# Takes the Node to run it with, the home that then has its data, and the demo's options.
demo() {
  local node=$1 home=$2 version
  rm -f tubewell-demo.html
  "$node" "$command" demo --home "$folder/home" "${@:3}" > /dev/null
  grep -q 'Simulated data' tubewell-demo.html
  version=$("$node" "$command" query --home "$home" --format csv 'show server_version' | tail -1)
  echo "The demo runs on Node $("$node" --version) and Postgres $version"
}

unset DATABASE_URL TEMPORAL_ADDRESS
for major in 22 24; do
  fetch "node-$major" "nodejs=$major"
  demo "node-$major/bin/node" "$folder/home/demo"
done

fetch postgres postgresql=15
chmod -R a+rX postgres
password=$(node -p 'crypto.randomUUID()')
port=$(node -e 'const probe = net.createServer().listen(0, "127.0.0.1", () => { console.log(`${probe.address().port}`); probe.close(); })')
mkdir data
[ "$(id -u)" != 0 ] || chown nobody data
echo "$password" > password
as_server postgres/bin/initdb -D data -U tubewell --auth scram-sha-256 --pwfile password --encoding UTF8 --locale C > /dev/null
as_server postgres/bin/pg_ctl start --silent -D data -l data/log -o "-p $port -c listen_addresses=127.0.0.1 -c unix_socket_directories="
export DATABASE_URL="postgresql://tubewell:$password@127.0.0.1:$port/postgres"
demo node "$folder/home" --own-postgres
