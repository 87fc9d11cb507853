fixed_bandlimit = 256
$irf_L << EOD
64 0.0410441 13.8445
256 0.250152 59.4493
512 1.70351 184.766
1024 8.83513 687.972
2048 67.8092 2682.11
EOD
$irf_M << EOD
262144 0.250152 59.4493
1048576 0.302024 112.103
2621440 0.522224 219.165
EOD
$ducc0_L << EOD
64 0.207608 39.9032
256 3.87747 60.3382
512 24.5568 130.441
1024 158.116 357.851
EOD
$ducc0_M << EOD
262144 3.87747 60.3382
1048576 4.49604 109.359
2621440 7.84088 196.145
EOD
$SHExpandLSQ_L << EOD
64 29.8683 705.962
EOD
$SHExpandLSQ_M << EOD
NaN NaN NaN
EOD
# Time and peak memory against the band-limit and against the number of samples.
# Each data block's columns: L or M, seconds, megabytes.
set multiplot layout 2,2 margins 0.11, 0.98, 0.14, 0.89 spacing 0.125, 0.15 \
    title "Fitting random points to a coefficient error of 10^{-8}, on 2 threads"
set logscale xy
set grid xtics ytics linetype 1 linecolor rgb "#e4e4e4"
set border 3
set tics nomirror out
unset mxtics
set xtics ()
set for [power = 1:12] xtics add (2**power)
set style data linespoints
set style line 1 linecolor rgb "#0072b2" linewidth 2 pointtype 7 pointsize 0.9
set style line 2 linecolor rgb "#d55e00" linewidth 2 pointtype 5 pointsize 0.9
set style line 3 linecolor rgb "#009e73" linewidth 2 pointtype 9 pointsize 1.2
set autoscale xfix
set offsets graph 0.04, graph 0.04, 0, 0

do for [quantity = 2:3] {
    set ylabel (quantity == 2 ? "Time (s)" : "Peak memory (MB)")

    set title "M = 4 L^2"
    set xlabel "Band-limit L"
    if (quantity == 2) { set key at screen 0.53, 0.03 center center maxrows 1 reverse Left }
    plot $irf_L using 1:quantity linestyle 1 title "irf", \
         $ducc0_L using 1:quantity linestyle 2 title "ducc0", \
         $SHExpandLSQ_L using 1:quantity with points linestyle 3 title "SHExpandLSQ"

    unset key
    set title sprintf("L = %d", fixed_bandlimit)
    set xlabel "Samples M / L^2"
    plot $irf_M using ($1 / fixed_bandlimit**2):quantity linestyle 1 title "irf", \
         $ducc0_M using ($1 / fixed_bandlimit**2):quantity linestyle 2 title "ducc0"
}
unset multiplot
