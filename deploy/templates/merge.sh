{{template "head" .}}

# merge refuses a shard that has never started, and names it if it is left out.
cd "$dir" || exit
shards=()
for ((i = 0; i < {{.Array}}; i++)); do
  if [[ -e shards/$i/${study##*/} ]]; then shards+=("shards/$i"); fi
done
if ((${#shards[@]} == 0)); then
  echo "no shard has started; their logs are in $dir/shards"
  exit 1
fi
exec "$hyperc" merge "${shards[@]}" -o "$dir" {{words .Output}}
