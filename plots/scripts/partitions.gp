# The spectral domain: one cell for each harmonic, numbered and coloured by its block. $harmonics
# has rows "m l block", and one index for each choice.
unset grid
unset key
unset colorbox
set xrange [-bandlimit + 0.3:bandlimit - 0.3]
set yrange [bandlimit - 0.3:-0.7]
set xtics 7
set ytics 2
set xlabel "Order m" offset 0, 0.5
set ylabel "Degree ℓ"
set style fill solid 1 border linecolor rgb "white"

set multiplot layout 2, 2 margins 0.075, 0.99, 0.09, 0.89 spacing 0.08, 0.15 \
    title "Each cell is one harmonic, numbered by its block's place in a pass"
do for [c = 1:|choice_title|] {
    count = block_count[c]
    set title sprintf("%s: %d blocks", choice_title[c], count) offset 0, -0.5
    set cbrange [1:count]
    plot $harmonics index c - 1 using 1:2:(0.5):(0.5):3 with boxxyerror linewidth 0.4 palette, \
         $harmonics index c - 1 \
             using 1:2:(sprintf("%d", $3)):($3 > 0.55 * count ? 0 : 0xFFFFFF) \
             with labels font ",5" textcolor rgb variable
}
unset multiplot
