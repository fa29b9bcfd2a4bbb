"""The symbols that the time reserve's formulas share."""

from ...formula import Kind, Symbol

t_z = Symbol("t_зад", "длительность задания", Kind.TIME)
t_d = Symbol("t_д", "пополняемый резерв времени", Kind.TIME)
t_r = Symbol("t_р", "непополняемый резерв времени", Kind.TIME)
H = Symbol("H", "число типов отказов", Kind.COUNT)
lam_w = Symbol("λ_w", "интенсивность отказов w-го типа", Kind.RATE)
p_w = Symbol("p_w", "доля необесценивающих отказов w-го типа", Kind.PROBABILITY)
q_w = Symbol("q_w", "доля устойчивых отказов w-го типа", Kind.PROBABILITY)
e_w = Symbol("e_w", "среднее время восстановления сверх пополняемого резерва на один отказ w-го типа", Kind.TIME)
lam_u = Symbol("λ_у", "интенсивность устойчивых отказов", Kind.RATE)
lam_o = Symbol("λ_уо", "интенсивность обесценивающих устойчивых отказов", Kind.RATE)
