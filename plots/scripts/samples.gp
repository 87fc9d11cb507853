# A map of sample points, coloured by value if they have one.
eval map_axes
set title heading noenhanced
set cblabel value_name noenhanced
if (has_values) {
    plot $samples using 1:2:3 with points pointtype 7 pointsize dot_size palette notitle, @map_frame
} else {
    plot $samples using 1:2 with points linetype 1 pointtype 7 pointsize dot_size notitle, @map_frame
}
