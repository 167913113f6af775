# 125 spheres fall onto a floor. Run: yade -n -x vtk_pour.py
from yade import O, utils, wrapper as w
from yade.wrapper import VTKRecorder

O.bodies.append(utils.wall(0, axis=2))
for i in range(125):
    x, y, z = i % 5, i // 5 % 5, i // 25
    O.bodies.append(utils.sphere((0.0101 * x + 0.001 * z, 0.0101 * y, 0.005 + 0.01 * z), 0.005))
O.engines = [
    w.ForceResetter(),
    w.InsertionSortCollider([w.Bo1_Sphere_Aabb(), w.Bo1_Wall_Aabb()]),
    w.InteractionLoop([w.Ig2_Sphere_Sphere_ScGeom(), w.Ig2_Wall_Sphere_ScGeom()],
                      [w.Ip2_FrictMat_FrictMat_FrictPhys()], [w.Law2_ScGeom_FrictPhys_CundallStrack()]),
    w.NewtonIntegrator(gravity=(0, 0, -9.81)),
]
O.dt = 0.3 * utils.PWaveTimeStep()
O.run(2000, True)

O.engines += [VTKRecorder(fileName="bed-", recorders=["spheres", "id"], iterPeriod=1, initRun=True)]
O.run(1000, True)
