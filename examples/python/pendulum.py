import math
import os
import sys
import jpype

jpype.addClassPath(os.path.abspath(sys.argv[1]))  # the jar of rt-core
jpype.startJVM()
file = jpype.JClass("java.nio.file.Path").of(sys.argv[2])
controller = jpype.JClass("dev.retc.core.CompiledController").load(file).newController()

angle, speed, updates = 0.6, 0.0, 0
for step in range(150):
    decision = controller.step(jpype.JDouble[:]([angle, speed]))
    torque = decision.input(0)  # the held one, unless this step sends a new one
    updates += decision.transmit()
    for _ in range(100):  # the true plant, for one period of 20 ms
        speed += 0.0002 * (9.81 * math.sin(angle) + torque)
        angle += 0.0002 * speed
print(f"angle {abs(angle):.3f} rad after {updates} updates, status {decision.status()}")
