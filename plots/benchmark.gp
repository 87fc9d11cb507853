fixed_bandlimit = 256
$irf_L << EOD
64 0.0497104 13.824
256 0.298931 65.409
512 1.32778 185.823
1024 8.9107 697.971
2048 56.1713 2685.23
EOD
$irf_M << EOD
262144 0.298931 65.409
1048576 0.356413 117.236
2621440 0.492342 225.657
EOD
$ducc0_L << EOD
64 0.158431 41.5867
256 3.37673 61.8168
512 20.1359 128.016
1024 123.472 357.454
EOD
$ducc0_M << EOD
262144 3.37673 61.8168
1048576 3.90955 105.91
2621440 5.44099 194.011
EOD
$SHTOOLS_L << EOD
64 22.5817 736.342
EOD
$SHTOOLS_M << EOD
NaN NaN NaN
EOD
# Time and peak memory against the band-limit and against the number of samples.
# Each data block's columns: L or M, seconds, megabytes.
set multiplot layout 2,2 margins 0.11, 0.98, 0.14, 0.89 spacing 0.125, 0.15 \
    title "Random points on 2 threads: irf with its defaults, and ducc0 at its best setting for an error of 10^{-8}"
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
         $SHTOOLS_L using 1:quantity with points linestyle 3 title "SHTOOLS"

    unset key
    set title sprintf("L = %d", fixed_bandlimit)
    set xlabel "Samples M / L^2"
    plot $irf_M using ($1 / fixed_bandlimit**2):quantity linestyle 1 title "irf", \
         $ducc0_M using ($1 / fixed_bandlimit**2):quantity linestyle 2 title "ducc0"
}
unset multiplot
