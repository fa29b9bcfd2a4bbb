"""The symbols that groups, nodes and the product share. An index r marks an element of the scheme.

An element is a row of like units, a group or a node. The figures of one unit, λ_r and T_вr, are declared with groups.
"""

from ..formula import Kind, Symbol

R = Symbol("R", "число различных элементов схемы", Kind.COUNT)
n_r = Symbol("n_r", "количество устройств r-го типа", Kind.COUNT)
k_r = Symbol("k_r", "число устройств, необходимых для работы", Kind.COUNT)
N_r = Symbol("N_r", "число одинаковых элементов схемы r-го типа", Kind.COUNT)
Lam_r = Symbol("Λ_r", "интенсивность отказов r-го элемента схемы", Kind.RATE)
Lam_weight = Symbol("Λ′_r", "интенсивность отказов r-го элемента схемы для расчета времени восстановления", Kind.RATE)
T_active = Symbol("T′_вr", "среднее время восстановления r-го элемента схемы", Kind.TIME)
T_vdr = Symbol("T_вдr", "среднее время до восстановления r-го элемента схемы", Kind.TIME)
Q_r = Symbol("Q_r", "коэффициент простоя r-го элемента схемы", Kind.PROBABILITY)

Lam = Symbol("Λ", "интенсивность отказов", Kind.RATE)
T_o = Symbol("T_о", "средняя наработка на отказ", Kind.TIME)
T_vd = Symbol("T_вд", "среднее время до восстановления", Kind.TIME)
Q = Symbol("Q", "коэффициент простоя", Kind.PROBABILITY)
nu = Symbol("ν", "параметр потока отказов", Kind.RATE)
K_g = Symbol("K_г", "коэффициент готовности", Kind.AVAILABILITY)
dQ = Symbol("ΔQ", "поправка к коэффициенту простоя", Kind.PROBABILITY)
dnu = Symbol("Δν", "поправка к интенсивности отказов", Kind.RATE)
