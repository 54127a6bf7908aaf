# Packs the server out of conda-forge's postgresql, for this machine's platform.
# Arguments: the version, and the archive to write. It needs micromamba.
set -eu
version=$1 archive=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/prefix bundle=$work/bundle

# The programs hold the path of their folder. CondaPrefix writes the real one over this when the tool unpacks them.
placeholder=$(printf '/patrol-placeholder-%0230d' 0)
CONDA_PKGS_DIRS=$work/packages micromamba create --yes --quiet \
  --prefix "$prefix" --relocate-prefix "$placeholder" --override-channels --channel conda-forge "postgresql==$version"

mkdir -p "$bundle/bin" "$bundle/lib" "$bundle/share" "$bundle/licenses"
cd "$prefix"
cp bin/initdb bin/pg_ctl bin/postgres "$bundle/bin"
cp -R --dereference share/zoneinfo "$bundle/share"
printf %s "$placeholder" >"$bundle/placeholder"

# The server's own files: catalogs, samples, and the modules that it loads.
grep -ohE '"(lib/[^/"]+\.so|share/[^"]+)"' conda-meta/postgresql-*.json conda-meta/libpq-*.json | tr -d '"' |
  sort -u | grep -vE '^share/(man|doc)/|^lib/lib(pq|ecpg|pgtypes)' | xargs cp --parents --target-directory "$bundle"

# The libraries that those load, under the names they are asked for by.
ldd $(cd "$bundle" && echo bin/* lib/*.so) | awk -v prefix="$prefix" 'index($3, prefix) == 1 { print "lib/" $1 }' |
  sort -u | xargs cp --dereference --target-directory "$bundle/lib"

cp -R share/licenses/. "$bundle/licenses"
for record in conda-meta/*.json; do
  package=$(basename "$record" .json)
  echo "$package" >>"$bundle/licenses/conda-forge-packages.txt"
  find "$work/packages" -type d -path "*/$package/info/licenses" -exec cp -R {} "$bundle/licenses/$package" \;
done

tar -czf "$archive.part" -C "$bundle" bin lib share licenses placeholder
mv "$archive.part" "$archive"
