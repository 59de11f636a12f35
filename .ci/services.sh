# What CI needs beyond npm's packages. Installing takes root on Debian; what is there already is used.

apt_install() {
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

has() {
  command -v "$1" >/dev/null
}

# better-sqlite3 is compiled where its prebuilt binary cannot be fetched.
need_compiler() {
  { has g++ && has make && has python3 && has git; } || apt_install g++ make python3 git
}

need_chromium() {
  [[ -n ${CHROMIUM_PATH:-} ]] || has chromium || apt_install chromium
}

wait_for() {
  for _ in {1..60}; do
    "$@" >/dev/null 2>&1 && return
    sleep 1
  done
  echo "No answer in a minute from: $*" >&2
  return 1
}

# A server that does not let the tests in by default gets an account for them, with a new password each run.
new_password() {
  node -p 'crypto.randomUUID()'
}

start_postgres() {
  compgen -G '/etc/postgresql/*/main' >/dev/null || apt_install postgresql
  local version port password
  read -r version _ port _ < <(pg_lsclusters --no-header | awk '$2 == "main"')
  pg_isready -q -p "$port" || pg_ctlcluster --skip-systemctl-redirect "$version" main start
  wait_for pg_isready -p "$port"
  export POSTGRES_URL="postgres://postgres@127.0.0.1:$port/postgres"
  psql -w "$POSTGRES_URL" -c '' 2>/dev/null && return
  password=$(new_password)
  runuser -u postgres -- env -C / psql -q -p "$port" -v ON_ERROR_STOP=1 <<SQL
select 'create role predikit' where not exists (select from pg_roles where rolname = 'predikit') \gexec
alter role predikit login superuser password '$password';
SQL
  POSTGRES_URL="postgres://predikit:$password@127.0.0.1:$port/postgres"
}

start_mariadb() {
  [[ -x /usr/sbin/mariadbd ]] || apt_install mariadb-server
  if ! mariadb-admin ping >/dev/null 2>&1; then
    install -d -o mysql /run/mysqld
    start-stop-daemon --start --oknodo --background --exec /usr/sbin/mariadbd -- --user=mysql
  fi
  wait_for mariadb-admin ping
  local port password
  port=$(mariadb -Ne 'select @@port')
  export MARIADB_URL="mysql://root@127.0.0.1:$port"
  mariadb -h 127.0.0.1 -P "$port" -u root -e 'do 1' 2>/dev/null && return
  password=$(new_password)
  mariadb <<SQL
create or replace user predikit@'127.0.0.1' identified by '$password';
grant all on \`predikit\\_%\`.* to predikit@'127.0.0.1';
SQL
  MARIADB_URL="mysql://predikit:$password@127.0.0.1:$port"
}

# A server that a URL names is used as it is. If it cannot be reached, the tests fail.
need_servers() {
  [[ -n ${POSTGRES_URL:-} ]] || start_postgres
  [[ -n ${MARIADB_URL:-} ]] || start_mariadb
}

# Installs programs that Debian lacks into a new folder.
conda_install() {
  has micromamba || { echo "This step installs ${*:2} from conda-forge. Put micromamba on the PATH." >&2; return 1; }
  micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$@"
}

# Gives a step, which must be a subshell, the folder $scratch. Every user can read it, as servers do not run as root.
need_scratch() {
  scratch=$(mktemp -d)
  chmod 755 "$scratch"
  trap 'for job in $(jobs -p); do kill -9 "$job"; done; wait; rm -rf "$scratch"' EXIT
}

# Starts a MySQL that ends with the step. Its settings are the default ones, but for those that keep data safe.
need_mysql() {
  [[ -z ${MYSQL_URL:-} ]] || return 0
  conda_install "$scratch/mysql" mysql-server=8.4 mysql-client=8.4
  local port home=$scratch/mysql-home user
  port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(`${s.address().port}`); s.close() })')
  user=$( ((EUID)) && id -un || echo nobody)
  install -d -o "$user" "$home"
  local mysqld=("$scratch/mysql/bin/mysqld" --no-defaults --user="$user" --datadir="$home/data")
  "${mysqld[@]}" --initialize-insecure
  "${mysqld[@]}" --bind-address=127.0.0.1 --port="$port" --socket="$home/socket" --mysqlx=off \
    --skip-log-bin --innodb-flush-log-at-trx-commit=0 &
  wait_for "$scratch/mysql/bin/mysqladmin" --no-defaults --socket="$home/socket" --user=root ping
  export MYSQL_URL="mysql://root@127.0.0.1:$port"
}

# Puts Node 22 first on the PATH, and has native addons built against its headers.
use_node_22() {
  conda_install "$scratch/node" nodejs=22
  export PATH="$scratch/node/bin:$PATH" npm_config_nodedir="$scratch/node"
}
