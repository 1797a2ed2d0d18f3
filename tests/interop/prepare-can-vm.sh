#!/bin/sh
# Makes what socketcan.real.test.ts boots: Debian's kernel, a small initramfs, and a build of node-can.
# It needs busybox-static, cpio, python3, make and g++. The kernel is downloaded and not installed.
set -eu
VM="$(cd "$(dirname "$0")/../.." && pwd)/node_modules/.cache/can-vm"
rm -rf "$VM"
mkdir -p "$VM/kernel" "$VM/root/bin" "$VM/root/modules"
cd "$VM"

echo '{}' >package.json
npm install --no-audit --no-fund --loglevel=error socketcan@4.3.3

apt-get download -qq "$(apt-cache depends linux-image-amd64 | sed -n 's/.*Depends: //p' | head -n 1)" 2>/dev/null
dpkg-deb -x linux-image-*.deb kernel
cp kernel/boot/vmlinuz-* vmlinuz

MODULES="virtio_ring virtio virtio_pci_legacy_dev virtio_pci_modern_dev virtio_pci netfs fscache 9pnet 9pnet_virtio 9p can can-raw can-dev vcan"
for name in $MODULES; do find kernel -name "$name.ko*" -exec cp {} root/modules \;; done
cp "$(command -v busybox)" root/bin/busybox
cat >root/init <<INIT
#!/bin/busybox sh
/bin/busybox --install -s /bin
mkdir -p /proc /sys /dev /tmp /bench
mount -t proc none /proc; mount -t sysfs none /sys; mount -t devtmpfs none /dev
for name in $MODULES; do insmod /modules/\$name.ko* 2>/dev/null; done
mount -t 9p -o trans=virtio,msize=512000 bench /bench
sh /bench/boot.sh
poweroff -f
INIT
chmod +x root/init
(cd root && find . | cpio -o -H newc --quiet) >initramfs
rm -rf kernel root linux-image-*.deb
