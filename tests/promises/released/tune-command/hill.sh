# hill.sh INSTANCE SEED WIDTH TOP: highest at a width of 9, and crashing above 15.
if [ "$3" -gt 15 ]; then
    echo "too wide" >&2
    exit 3
fi

height=0
if [ -f "$1" ]; then
    read -r height <"$1"
fi

echo "score $(($4 + height + $2 % 50 - ($3 - 9) * ($3 - 9)))"
