# Runs PostgreSQL for as long as standard input stays open, so the server ends even when its owner is killed.
# Arguments: the server's bin folder, the folder to keep data under, a port. The first line of input is the password.
set -u
trap '' INT HUP TERM PIPE
bin=$1 port=$3
cd "$2" || exit 1
IFS= read -r password
home=$PWD
as=

# The server refuses root, so it runs as another account. That account may be unable to enter this folder's
# parents, so on Linux it reaches the folder through an open descriptor.
if [ "$(id -u)" = 0 ]; then
  user=$(stat -c %U . 2>/dev/null || stat -f %Su .)
  if [ "$user" = root ] || ! id "$user" >/dev/null 2>&1; then
    if id postgres >/dev/null 2>&1; then user=postgres; else user=nobody; fi
    chown -R "$user" . || exit 1
  fi
  if command -v setpriv >/dev/null; then
    exec 9<.
    home=/proc/self/fd/9
    as="setpriv --reuid=$(id -u "$user") --regid=$(id -g "$user") --clear-groups"
  else
    as="sudo -n -u $user"
  fi
fi
unset PGDATA PGHOST PGPORT PGUSER PGPASSWORD PGOPTIONS
export LC_ALL=C
cd /

if [ ! -f "$home/data/PG_VERSION" ]; then
  rm -rf "$home/new"
  printf '%s\n' "$password" | $as sh -c 'umask 077; cat >"$0"' "$home/secret" || exit 1
  $as "$bin/initdb" -D "$home/new" -U patrol --pwfile="$home/secret" -A scram-sha-256 -E UTF8 --no-locale --data-checksums >"$home/initdb.log" 2>&1
  made=$?
  rm -f "$home/secret"
  [ $made = 0 ] && mv "$home/new" "$home/data" || { cat "$home/initdb.log" >&2; exit 1; }
fi

# A server whose owner was killed a moment ago may still be stopping.
$as "$bin/pg_ctl" -D "$home/data" -m fast -w stop >/dev/null 2>&1
[ -f "$home/server.log" ] && mv -f "$home/server.log" "$home/server.log.1"

# The server is started again if it dies.
rm -f "$home/stopping"
(
  while [ ! -f "$home/stopping" ]; do
    $as "$bin/postgres" -D "$home/data" -p "$port" -h 127.0.0.1 -k '' -c jit=off >>"$home/server.log" 2>&1
    [ -f "$home/stopping" ] || sleep 1
  done
) </dev/null >/dev/null 2>&1 &
keeper=$!
cat >/dev/null
: >"$home/stopping"
while kill -0 $keeper 2>/dev/null; do
  $as "$bin/pg_ctl" -D "$home/data" -m fast -w stop >/dev/null 2>&1 && break
  sleep 0.2
done
wait
