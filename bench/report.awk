# Turns samples (size, tool, step, seconds, requests, round trips in a row, peak kilobytes) into a Markdown table.

{
  key = $1 SUBSEP $2 SUBSEP $3
  n = ++count[key]
  sample[key, "seconds", n] = $4 + 0
  sample[key, "requests", n] = $5 + 0
  sample[key, "in a row", n] = $6 + 0
  sample[key, "megabytes", n] = $7 * 1024 / 1e6
  if ($2 == "peer") withPeer = 1
}

# Fills sorted, and returns its length.
function order(key, figure,    i, j, value) {
  for (i = 1; i <= count[key]; i++) {
    value = sample[key, figure, i]
    for (j = i; j > 1 && sorted[j - 1] > value; j--) sorted[j] = sorted[j - 1]
    sorted[j] = value
  }
  return count[key]
}

function median(key, figure,    n) {
  n = order(key, figure)
  return (sorted[int((n + 1) / 2)] + sorted[int(n / 2) + 1]) / 2
}

function highest(key, figure,    n) {
  n = order(key, figure)
  return sorted[n]
}

function seconds(key,    n, spread) {
  n = order(key, "seconds")
  spread = n == 1 ? "" : sprintf(" (%.2f to %.2f)", sorted[1], sorted[n])
  return sprintf("%.2f%s", median(key, "seconds"), spread)
}

function cells(key) {
  if (!(key in count)) return " | | | |"
  return sprintf(" %s | %d | %d | %.0f |", seconds(key), median(key, "requests"), median(key, "in a row"), highest(key, "megabytes"))
}

function row(size, step,    ours, theirs) {
  ours = size SUBSEP "stack" SUBSEP step
  theirs = size SUBSEP "peer" SUBSEP step
  if (!(ours in count)) return
  printf "| %s, %s |%s", title[size], step, cells(ours)
  if (withPeer) printf "%s", cells(theirs)
  if (theirs in count) printf " %.1f |", median(theirs, "seconds") / median(ours, "seconds")
  else if (withPeer) printf " |"
  print ""
}

END {
  split("one full tenfold", sizes, " ")
  split("plan;first apply;rotation;destroy", steps, ";")
  title["one"] = "1 key"
  title["full"] = "80 keys"
  title["tenfold"] = "800 keys"

  job = "one" SUBSEP "stack" SUBSEP "job"
  if (job in count) printf "Unpacking the archive and then planning 1 key takes %s seconds.\n", seconds(job)
  figures = ": seconds | requests | in a row | MB |"
  print "\n| Work | stack" figures (withPeer ? " " peer figures " Times as fast |" : "")
  print "|---|--:|--:|--:|--:|" (withPeer ? "--:|--:|--:|--:|--:|" : "")
  for (i = 1; i in sizes; i++) for (j = 1; j in steps; j++) row(sizes[i], steps[j])
}
